// The shortest chains that follow stated links forwards, with no term classified on the way.
import { NEEDS } from './oracle-entailments.js';

/** `linksOf` gives the `[relation, target]` pairs that are stated of a term. */
export function distances(start, linksOf, relations = NEEDS) {
  const found = new Map([[start, 0]]);
  for (const [term, distance] of found)
    for (const [relation, target] of linksOf(term))
      if (relations.includes(relation) && !found.has(target)) found.set(target, distance + 1);
  return found;
}

/**
 * What a path gives, and how many uses of ZFA's two property chains that takes, by its relations
 * less is_a and repeats. Each part_of in a path that has a develops_from is absorbed by one use.
 */
function outcome(runs) {
  if (!runs.includes('develops_from')) return { relation: runs[0] ?? 'is_a', chains: 0 };
  return { relation: 'develops_from', chains: runs.filter((run) => run === 'part_of').length };
}

/**
 * The fewest steps that give the edge, or Infinity if stated links alone do not. A fact counts each
 * time it is used, as it does for /why.
 */
export function fewestSteps({ subject, relation, target }, linksOf) {
  let fewest = Infinity;
  const paths = new Map([[subject, { term: subject, runs: [], length: 0 }]]);
  for (const { term, runs, length } of paths.values()) {
    if (length >= fewest) break;
    const given = outcome(runs);
    if (term === target && given.relation === relation)
      fewest = Math.min(fewest, length + given.chains);
    for (const [link, next] of linksOf(term)) {
      if (!NEEDS.includes(link)) continue;
      const longer = link === 'is_a' || link === runs.at(-1) ? runs : [...runs, link];
      const key = [next, ...longer].join(' ');
      // The bound ends a walk round a cycle.
      if (longer.length <= 12 && !paths.has(key))
        paths.set(key, { term: next, runs: longer, length: length + 1 });
    }
  }
  return fewest;
}

import { pk } from '../../rdf/vocabulary.js';
import { groupOf, rewritten, type Pattern, type Select } from '../sparql/algebra.js';
import type { Bases } from './bases.js';
import { savedGraphs } from './layout.js';

/**
 * A query that passes over what saved statements have added, and sees the counts that they have
 * taken out. Property paths are left as they are.
 */
export function asBuilt(select: Select, { base, heldBase }: Bases): Select {
  const { added, hidden } = savedGraphs(heldBase);
  return rewritten(select, {
    pattern(pattern, inner): Pattern {
      if (pattern.kind !== 'triple' || typeof pattern.predicate !== 'string') return inner(pattern);
      const within = (name: string): ReturnType<typeof groupOf> =>
        groupOf({ kind: 'graph', name, group: groupOf(pattern) });
      const built = groupOf(pattern, {
        kind: 'filter',
        expression: { operator: 'NOT EXISTS', args: [], group: within(added) },
      });
      return pattern.predicate === base + pk.annotation_count
        ? { kind: 'union', branches: [built, within(hidden)] }
        : built;
    },
  });
}

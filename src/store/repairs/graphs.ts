import { QueryError } from '../../platform/query-error.js';
import type { Term } from '../../rdf/term.js';
import {
  contentsOf,
  groupOf,
  isVariable,
  rewritten,
  selectOf,
  type Group,
  type Pattern,
  type Query,
  type Select,
  type Triple,
} from '../sparql/algebra.js';
import { isModifier, scopeOf } from '../sparql/scope.js';

const MOST_COPIES = 5000;

/**
 * Gives each triple the graph that it is matched in, so that it can be moved. Oxigraph does the
 * same, but to any pattern, which is wrong for a variable unless a triple binds it before all else.
 * Any other pattern is therefore run in each of the graphs in turn.
 */
export function withGraphsOnTriples(select: Select, namedGraphs: () => readonly Term[]): Select {
  let copies = 0;

  function inGraph<T extends Group | Select>(root: T, graph: Term | undefined): T {
    return rewritten(root, {
      pattern(pattern, inner): Pattern {
        if (pattern.kind === 'triple') return graph ? { ...pattern, graph } : pattern;
        if (pattern.kind !== 'graph') return inner(pattern);
        const { name, group } = pattern;
        const mustExist: Pattern = { kind: 'graph', name, group: groupOf() };
        if (group.parts.length === 0) return mustExist;
        if (!isVariable(name)) {
          const within = inGraph(group, name);
          return opensWithTriple(group) ? within : groupOf(mustExist, within);
        }
        if (canRange(group, name)) return inGraph(group, name);
        const names = namedGraphs();
        if ((copies += names.length) > MOST_COPIES) throw tooManyCopies();
        const naming = (rows: Term[][]): Pattern => ({ kind: 'values', variables: [name], rows });
        const branches = names.map((each) => groupOf(inGraph(group, each), naming([[each]])));
        return branches.length > 0 ? { kind: 'union', branches } : groupOf(group, naming([]));
      },
    });
  }

  return inGraph(select, undefined);
}

function opensWithTriple({ parts }: Group): boolean {
  for (const part of parts) {
    if (isModifier(part)) return false;
    if (part.kind === 'triple' && typeof part.predicate === 'string') return true;
    if (part.kind === 'group' && opensWithTriple(part)) return true;
    if (part.kind === 'union' && part.branches.every(opensWithTriple)) return true;
  }
  return false;
}

/** Whether binding the variable on every triple is all that `GRAPH ?variable` asks of this group. */
function canRange(group: Group, variable: Term): boolean {
  return (
    opensWithTriple(group) &&
    !scopeOf(group).mentioned.has(variable) &&
    contentsOf(group).patterns.every((pattern) => {
      if (pattern.kind === 'group') return opensWithTriple(pattern);
      if (pattern.kind === 'union') return pattern.branches.every(opensWithTriple);
      if (pattern.kind === 'optional') return opensWithTriple(pattern.group);
      return !['select', 'minus', 'graph'].includes(pattern.kind);
    })
  );
}

function tooManyCopies(): QueryError {
  return new QueryError(
    'refused',
    'The query has too many patterns that must be run once for each graph, such as a subquery ' +
      'inside GRAPH ?variable. Name the graphs, or put GRAPH round the triples alone.',
  );
}

/**
 * Makes each triple of a default graph that is made of several match once, where an engine would
 * match it once for each graph that holds it.
 */
export function withoutRepeats(
  { solutions, fresh }: Query,
  mayRepeat: (predicate: Term) => boolean,
  { inBlocks = false } = {},
): Select {
  const isRepeated = ({ predicate, graph }: Triple): boolean =>
    !graph && (typeof predicate !== 'string' || isVariable(predicate) || mayRepeat(predicate));
  const distinct = (block: Group): Select => {
    const { maybe } = scopeOf(block);
    return selectOf(maybe.size > 0 ? maybe : [fresh()], block, true);
  };
  return rewritten(solutions, {
    pattern: (pattern, inner) => (pattern.kind === 'graph' ? pattern : inner(pattern)),
    parts(parts) {
      const blocks: (Pattern | Triple[])[] = [];
      for (const part of parts) {
        const last = blocks.at(-1);
        if (part.kind !== 'triple' || !isRepeated(part)) blocks.push(part);
        else if (inBlocks && Array.isArray(last)) last.push(part);
        else blocks.push([part]);
      }
      return blocks.map((block) => (Array.isArray(block) ? distinct(groupOf(...block)) : block));
    },
  });
}

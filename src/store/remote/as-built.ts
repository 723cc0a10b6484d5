import { pk } from '../../rdf/vocabulary.js';
import {
  groupOf,
  isGrouped,
  rewritten,
  type Group,
  type Pattern,
  type Select,
} from '../sparql/algebra.js';
import type { Bases } from './bases.js';
import { savedGraphs } from './layout.js';

/**
 * Queries whose rows together are this one's on the snapshot alone. They pass over what saved
 * statements have added, and see the counts that those took out. Property paths are left as they are.
 */
export function asBuilt(select: Select, bases: Bases): Select[] {
  const [only, other] = select.where.parts;
  const isPlain = !isGrouped(select) && !select.isDistinct && select.limit === undefined;
  // Virtuoso takes minutes to compile a long UNION that has a filter on every triple.
  const branches = only?.kind === 'union' && !other && isPlain ? only.branches : [select.where];
  return branches.map((where) => filtered({ ...select, where }, bases));
}

function filtered(select: Select, { base, heldBase }: Bases): Select {
  const { added, hidden } = savedGraphs(heldBase);
  return rewritten(select, {
    pattern(pattern, inner): Pattern {
      if (pattern.kind !== 'triple' || typeof pattern.predicate !== 'string') return inner(pattern);
      const within = (name: string): Group =>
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

import type { Edge, Term } from '../answers/services.js';
import type { KnowledgeBase } from '../library/knowledge-base.js';
import { append } from '../platform/collections.js';
import { ask, type LookupFlags } from './asking.js';
import { oneLine, printJson } from './table.js';
import { named } from './terms.js';

export interface TreeFlags extends LookupFlags {
  readonly up?: boolean;
  readonly depth?: number;
  readonly relations: string;
  readonly entailed?: boolean;
}

interface Branch extends Term {
  /** The relation between it and the term that it hangs from. */
  readonly relation?: Term;
  /** Its branches are shown where it first stands. */
  readonly repeated?: true;
  /** It has branches below the depth that was asked for. */
  readonly more?: true;
  readonly branches: readonly Branch[];
}

export async function runTree(
  path: string,
  id: string | undefined,
  flags: TreeFlags,
): Promise<void> {
  const trees = await ask(path, flags, async (kb) => {
    const starts =
      id === undefined ? (await kb.terms({ select: 'roots' })).map((root) => root.id) : [id];
    return Promise.all(starts.map((start) => treeOf(kb, start, flags)));
  });
  if (flags.json) printJson(id === undefined ? trees : trees[0]);
  else for (const tree of trees) console.log([...linesOf(tree, '', '')].join('\n'));
}

async function treeOf(
  kb: KnowledgeBase,
  id: string,
  { up, depth = Infinity, relations, entailed }: TreeFlags,
): Promise<Branch> {
  // One level more tells which branches go on.
  const levels = depth === Infinity ? 'all' : depth + 1;
  const include = relations === 'all' ? undefined : relations.split(',');
  const graph = await kb.graph(id, {
    include,
    entailed,
    up: up ? levels : 0,
    down: up ? 0 : levels,
  });
  const byNearEnd = new Map<string, Edge[]>();
  for (const edge of graph.edges) append(byNearEnd, (up ? edge.subject : edge.target).id, edge);

  /** By id: how many levels have been shown below it. */
  const shown = new Map<string, number>();
  function grow({ id: own, name }: Term, relation: Term | undefined, room: number): Branch {
    const edges = byNearEnd.get(own) ?? [];
    const leaf = { id: own, name, relation, branches: [] };
    if (edges.length === 0) return leaf;
    if ((shown.get(own) ?? -1) >= room) return { ...leaf, repeated: true };
    if (room === 0) return { ...leaf, more: true };
    shown.set(own, room);
    return {
      ...leaf,
      branches: edges.map((edge) => grow(up ? edge.target : edge.subject, edge.relation, room - 1)),
    };
  }
  return grow(graph, undefined, depth);
}

function* linesOf(branch: Branch, lead: string, indent: string): Generator<string> {
  const { relation, repeated, more, branches } = branch;
  const link = relation && relation.name !== 'is_a' ? `[${relation.name}] ` : '';
  yield lead + oneLine(link + named(branch)) + (repeated ? ' (see above)' : more ? ' …' : '');
  for (const [index, next] of branches.entries()) {
    const isLast = index === branches.length - 1;
    yield* linesOf(next, indent + (isLast ? '└─ ' : '├─ '), indent + (isLast ? '   ' : '│  '));
  }
}

import { hash } from 'node:crypto';
import { append } from '../../platform/collections.js';
import { INFERRED_GRAPH, STATEMENTS_GRAPH } from '../../rdf/minted.js';
import { literal } from '../../rdf/term.js';
import type { Amendment } from '../store.js';
import type { Bases } from './bases.js';
import type { Connection } from './connection.js';
import { SHOWS, UNIT, mergedGraph, savedGraphs, stepGraphs, type Shown } from './layout.js';
import { LineLog } from './line-log.js';
import { Wanted, partsOf, type Differences, type Unit } from './units.js';

/** A unit, and its sign before and after. A step is a list of these. */
type Change = readonly [unit: Unit, before: number, after: number];

/** An engine makes each step one transaction, of which Virtuoso allows 50 MB. */
const TRIPLES_A_STEP = 5000;

/**
 * Brings a snapshot in an engine to what its store's amendments come to. Each step is logged in
 * the engine before it is taken, and may be taken twice, so any process can go on from any other.
 */
export class Amender {
  private readonly wanted: Wanted;
  private readonly log: LineLog;
  /** What the engine has. Undefined after a failure, when only its log can tell. */
  private known: { readonly held: Differences; steps: number } | undefined;
  private isAmended = true;

  constructor(
    private readonly connection: Connection,
    private readonly bases: Bases,
  ) {
    this.wanted = new Wanted(bases);
    this.log = new LineLog(connection, savedGraphs(bases.heldBase).steps);
  }

  amend(amendment: Amendment): void {
    this.wanted.amend(amendment);
    this.isAmended = true;
  }

  /**
   * `shown` is what the engine says now, and the amendments so far are those of `records` records
   * of the journal. It gives false if there was nothing to do.
   */
  async send(shown: Shown, records: number): Promise<boolean> {
    // The caller has yet to work out records that it has just been given.
    if (records < shown.records) return false;
    const isInStep = this.known?.steps === shown.steps;
    if (isInStep && !this.isAmended && shown.records === records) return false;
    const before = isInStep ? this.known : undefined;
    this.known = undefined;
    const known = before ?? (await this.recover(shown));
    const steps = stepsBetween(known.held, await this.wanted.differences());
    if (steps.length === 0 && shown.records !== records) steps.push([]);
    for (const [at, step] of steps.entries()) {
      await this.log.write(++known.steps, [JSON.stringify(step)]);
      const isLast = at === steps.length - 1;
      await this.take(step, { steps: known.steps, records: isLast ? records : shown.records });
      note(known.held, step);
    }
    [this.known, this.isAmended] = [known, false];
    return true;
  }

  private async recover(shown: Shown): Promise<{ held: Differences; steps: number }> {
    const held: Differences = new Map();
    const lines = await this.log.read(1);
    for (const [at, line] of lines.entries()) {
      const step = JSON.parse(line) as Change[];
      if (at >= shown.steps) await this.take(step, { ...shown, steps: at + 1 });
      note(held, step);
    }
    return { held, steps: lines.length };
  }

  /**
   * The triples go to graphs of their own first, and are copied or removed from there. So a blank
   * node is the same one in every graph, and a literal is read by one parser both times.
   */
  private async take(step: readonly Change[], { steps, records }: Shown): Promise<void> {
    const { connection } = this;
    const { heldBase } = this.bases;
    const graphs = { ...savedGraphs(heldBase), ...stepGraphs(heldBase, steps) };
    const [inferred, statements] = [heldBase + INFERRED_GRAPH, heldBase + STATEMENTS_GRAPH];
    const coming = new Map([
      [inferred, graphs.newInferred],
      [statements, graphs.newStatements],
    ]);
    const staged = new Map<string, string[]>();
    for (const [unit, before, after] of step) {
      const { graph, triples, tag } = textOf(unit);
      // Blank nodes would be new ones each time, so any from an earlier try go first.
      if (tag) append(staged, graphs.oldUnits, `<${heldBase}> ${tag} .\n`);
      if (after > before) append(staged, coming.get(graph)!, triples);
      else if (!tag) append(staged, graphs.oldTriples, triples);
      if (after < 0) append(staged, graphs.hidden, triples);
    }
    for (const [graph, texts] of staged)
      await connection.write(graph === graphs.hidden ? 'POST' : 'PUT', graph, texts.join(''));

    const within = (name: string): string => `GRAPH <${name}> { ?s ?p ?o }`;
    const merged = mergedGraph(heldBase);
    const updates: string[] = [];
    // Virtuoso fails on a template that has two graphs.
    const change = (how: 'INSERT' | 'DELETE', names: string[], where: string): void => {
      for (const name of names) updates.push(`${how} { ${within(name)} } WHERE { ${where} }`);
    };
    const all = [merged, inferred, statements];
    if (staged.has(graphs.oldTriples)) change('DELETE', all, within(graphs.oldTriples));
    const listed = `GRAPH <${graphs.oldUnits}> { ?any <${UNIT}> ?unit }`;
    for (const node of staged.has(graphs.oldUnits) ? ['?s', '?o'] : [])
      change(
        'DELETE',
        all,
        `${listed} GRAPH <${graphs.added}> { ${node} <${UNIT}> ?unit . ?s ?p ?o }`,
      );
    for (const [graph, from] of [...coming].filter(([, name]) => staged.has(name))) {
      change('INSERT', [graphs.added], within(from));
      change('INSERT', [graph, merged], `${within(from)} FILTER (?p != <${UNIT}>)`);
    }
    for (const graph of staged.keys())
      if (graph !== graphs.hidden) updates.push(`DROP SILENT GRAPH <${graph}>`);
    const shows = (value: string): string =>
      `{ GRAPH <${heldBase}> { <${heldBase}> <${SHOWS}> ${value} } }`;
    const mark = literal(`${steps} ${records}`);
    // The new mark goes in before the old ones go, so that there is always one.
    updates.push(
      `INSERT DATA ${shows(mark)}`,
      `DELETE ${shows('?old')} WHERE { ${shows('?old')} FILTER (STR(?old) != ${mark}) }`,
    );
    await connection.update(updates.join(' ;\n'));
  }
}

/** A unit's blank nodes each get a tag, by which they can be found again. */
function textOf(unit: Unit): { graph: string; triples: string; tag?: string } {
  const { graph, lines, nodes } = partsOf(unit);
  if (nodes.length === 0) return { graph, triples: `${lines[0]} .\n` };
  const key = hash('sha256', unit).slice(0, 24);
  const tag = `<${UNIT}> "${key}"`;
  const own = (line: string): string => line.replace(/^_:n|(?<=> )_:n(?=\d+$)/g, `_:u${key}n`);
  const all = [...lines, ...nodes.map((node) => `${node} ${tag}`)];
  return { graph, tag, triples: all.map((line) => `${own(line)} .\n`).join('') };
}

function note(held: Differences, step: readonly Change[]): void {
  for (const [unit, , after] of step) {
    if (after === 0) held.delete(unit);
    else held.set(unit, after);
  }
}

/** Removals come first, since an engine may take two units for the same triple. */
function stepsBetween(held: Differences, wanted: Differences): Change[][] {
  const changes: Change[] = [];
  for (const [unit, sign] of held) if (!wanted.has(unit)) changes.push([unit, sign, 0]);
  for (const [unit, sign] of wanted)
    if (held.get(unit) !== sign) changes.push([unit, held.get(unit) ?? 0, sign]);
  const steps: Change[][] = [];
  let size = Infinity;
  for (const change of changes.sort((a, b) => a[2] - a[1] - (b[2] - b[1]))) {
    if (size >= TRIPLES_A_STEP) size = 0;
    if (size === 0) steps.push([]);
    steps.at(-1)!.push(change);
    size += partsOf(change[0]).lines.length;
  }
  return steps;
}

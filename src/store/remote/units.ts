import { Parser } from 'n3';
import { parsedTerm } from '../../formats/rdf/document.js';
import { append, compareText, entry } from '../../platform/collections.js';
import { isBlank, isIri, written, type Term, type Triple } from '../../rdf/term.js';
import type { Amendment } from '../store.js';
import type { Bases } from './bases.js';
import { connected } from './chunks.js';

/**
 * The least that is added to an engine or taken out: a triple, or all that blank nodes join. Its
 * first line is its graph and which copy it is, and the rest is N-Triples, with the engine's IRIs.
 * It reads the same in every process.
 */
export type Unit = string;

/** 1 for a unit that is added to the snapshot, and -1 for one that is taken out of it. */
export type Differences = Map<Unit, number>;

interface Quad {
  readonly graph: Term;
  readonly triple: Triple;
}

export function partsOf(unit: Unit): { graph: Term; lines: string[]; nodes: Term[] } {
  const [head = '', ...lines] = unit.split('\n');
  const count = Number(head.split(' ')[2]);
  const nodes = Array.from({ length: count }, (_, at) => `_:n${at}`);
  return { graph: head.split(' ')[0]!, lines, nodes };
}

/** What a store's amendments come to. */
export class Wanted {
  private readonly signs = new Map<string, number>();
  private readonly quads = new Map<string, Quad>();

  constructor(private readonly bases: Bases) {}

  amend({ added, removed }: Amendment): void {
    const count = (line: string, step: number): void => {
      const sign = (this.signs.get(line) ?? 0) + step;
      if (sign !== 0) this.signs.set(line, sign);
      else if (this.signs.delete(line)) this.quads.delete(line);
    };
    for (const line of removed) count(line, -1);
    for (const line of added) count(line, 1);
  }

  async differences(): Promise<Differences> {
    await this.parse([...this.signs.keys()].filter((line) => !this.quads.has(line)));
    const found: Differences = new Map();
    const withBlanks = new Map<Term, Triple[]>();
    for (const [line, sign] of this.signs) {
      const { graph, triple } = this.quads.get(line)!;
      if (triple.some(isBlank)) append(withBlanks, graph, triple);
      else found.set(`${graph} 1 0\n${triple.map(written).join(' ')}`, sign);
    }
    for (const [graph, triples] of withBlanks) {
      for (const group of connected(triples)) {
        const { text, nodes } = relabelled(group);
        let copy = 1;
        while (found.has(`${graph} ${copy} ${nodes}\n${text}`)) copy++;
        found.set(`${graph} ${copy} ${nodes}\n${text}`, 1);
      }
    }
    return found;
  }

  private async parse(lines: readonly string[]): Promise<void> {
    const parser = new Parser({ baseIRI: this.bases.base, format: 'trig', blankNodePrefix: '' });
    const all = parser
      .parse(lines.join(''))
      .map((quad) => [quad.graph, quad.subject, quad.predicate, quad.object].map(parsedTerm));
    const held = await this.bases.holding(new Set(all.flat().filter(isIri)));
    all.forEach((terms, at) => {
      const [graph, ...triple] = terms.map(held) as [Term, ...Triple];
      this.quads.set(lines[at]!, { graph, triple });
    });
  }
}

function relabelled(triples: readonly Triple[]): { text: string; nodes: number } {
  const masked = (triple: Triple): string => triple.filter((term) => !isBlank(term)).join(' ');
  const labels = new Map<Term, Term>();
  const label = (term: Term): Term =>
    isBlank(term) ? entry(labels, term, () => `_:n${labels.size}`) : written(term);
  const lines = triples
    .toSorted((a, b) => compareText(masked(a), masked(b)))
    .map((triple) => triple.map(label).join(' '));
  return { text: lines.join('\n'), nodes: labels.size };
}

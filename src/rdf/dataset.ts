import { append, distinct } from '../platform/collections.js';
import type { Graph } from './graph.js';
import type { Term } from './term.js';

/** Several finished graphs, read as their union. */
export class Dataset {
  private readonly bySubject = new Map<Term, Graph[]>();

  constructor(readonly graphs: readonly Graph[]) {
    for (const graph of graphs) {
      for (const subject of graph.subjects()) append(this.bySubject, subject, graph);
    }
  }

  subjects(): Iterable<Term> {
    return this.bySubject.keys();
  }

  /** The graphs that say something of a subject. */
  graphsOf(subject: Term): readonly Graph[] {
    return this.bySubject.get(subject) ?? [];
  }

  objects(subject: Term, predicate: Term): readonly Term[] {
    const graphs = this.graphsOf(subject);
    if (graphs.length === 1) return graphs[0]!.objects(subject, predicate);
    return distinct(graphs.flatMap((graph) => graph.objects(subject, predicate)));
  }

  object(subject: Term, predicate: Term): Term | undefined {
    return this.objects(subject, predicate)[0];
  }

  has(subject: Term, predicate: Term, object: Term): boolean {
    return this.objects(subject, predicate).includes(object);
  }

  /** The members of an RDF list. */
  members(head: Term): Term[] {
    return this.graphsOf(head)[0]?.members(head) ?? [];
  }

  /** Each triple that an earlier graph holds too, with the later graph. */
  *repeats(): Generator<readonly [subject: Term, predicate: Term, object: Term, graph: Term]> {
    for (const [subject, graphs] of this.bySubject) {
      if (graphs.length === 1) continue;
      const seen = new Set<string>();
      for (const graph of graphs) {
        for (const [predicate, objects] of graph.properties(subject)) {
          for (const object of objects) {
            const key = `${predicate} ${object}`;
            if (seen.has(key)) yield [subject, predicate, object, graph.name];
            seen.add(key);
          }
        }
      }
    }
  }
}

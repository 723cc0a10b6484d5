import { append, sharedTexts } from '../platform/collections.js';
import { each, type Work } from '../platform/turns.js';
import type { Term } from '../rdf/term.js';
import type { Row } from '../store/store.js';

export interface Edge {
  readonly subject: Term;
  readonly relation: Term;
  readonly target: Term;
  /** Whether only the reasoner gives it. */
  readonly isInferred: boolean;
  /** What the ontology says about the link, such as its source. */
  metadata?: (readonly [property: Term, value: Term])[];
}

const NONE: readonly Edge[] = [];

/** Every direct link between terms, as the named query `links` gives them. */
export class Links {
  private readonly bySubject = new Map<Term, Edge[]>();
  private readonly byTarget = new Map<Term, Edge[]>();
  private readonly transitive = new Set<Term>();

  private constructor() {}

  static *of(rows: readonly Row[]): Work<Links> {
    const links = new Links();
    const shared = sharedTexts();
    yield* each(rows, ({ subject, relation, target, inferred, property, value }) => {
      if (subject === undefined) return void links.transitive.add(shared(relation!));
      let edge = links
        .from(subject)
        .find((known) => known.target === target && known.relation === relation);
      if (!edge) {
        edge = {
          subject: shared(subject),
          relation: shared(relation!),
          target: shared(target!),
          isInferred: inferred !== undefined,
        };
        append(links.bySubject, edge.subject, edge);
        append(links.byTarget, edge.target, edge);
      }
      if (property) (edge.metadata ??= []).push([shared(property), shared(value!)]);
    });
    return links;
  }

  *all(): Generator<Edge> {
    for (const edges of this.bySubject.values()) yield* edges;
  }

  from(subject: Term): readonly Edge[] {
    return this.bySubject.get(subject) ?? NONE;
  }

  to(target: Term): readonly Edge[] {
    return this.byTarget.get(target) ?? NONE;
  }

  readonly isTransitive = (relation: Term): boolean => this.transitive.has(relation);

  /** The terms that any mix of these relations leads up or down to, with those that it starts from. */
  reach(starts: Iterable<Term>, relations: readonly Term[], direction: 'up' | 'down'): Set<Term> {
    const reached = new Set(starts);
    for (const term of reached) {
      for (const { subject, relation, target } of direction === 'up'
        ? this.from(term)
        : this.to(term)) {
        if (relations.includes(relation)) reached.add(direction === 'up' ? target : subject);
      }
    }
    return reached;
  }
}

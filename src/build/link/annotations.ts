import { entry } from '../../platform/collections.js';
import type { Description } from '../../rdf/graph.js';
import { mint } from '../../rdf/minted.js';
import { integer } from '../../rdf/term.js';
import { pk, rdfs } from '../../rdf/vocabulary.js';

export type SubjectKind = 'taxon' | 'gene';

/** Which subject exhibits which phenotype. However often that is said, it is one annotation. */
export class Annotations implements Iterable<Description> {
  private readonly bySubject = new Map<string, Set<string>>();
  private readonly kinds = new Map<string, SubjectKind>();

  add(kind: SubjectKind, subject: string, phenotype: string): void {
    this.kinds.set(subject, kind);
    entry(this.bySubject, subject, () => new Set()).add(phenotype);
  }

  get size(): number {
    return [...this.bySubject.values()].reduce((sum, phenotypes) => sum + phenotypes.size, 0);
  }

  of(subject: string): ReadonlySet<string> {
    return this.bySubject.get(subject)!;
  }

  subjects(kind: SubjectKind): string[] {
    return [...this.bySubject.keys()].filter((subject) => this.kinds.get(subject) === kind);
  }

  /** Two triples each and no type, since annotations outnumber everything else that is minted. */
  *[Symbol.iterator](): Generator<Description> {
    for (const [subject, phenotypes] of this.bySubject) {
      yield describeSubject(this.kinds.get(subject)!, subject, phenotypes.size);
      for (const phenotype of phenotypes) yield describeAnnotation(subject, phenotype);
    }
  }
}

export function describeSubject(
  kind: SubjectKind,
  subject: string,
  annotations: number,
): Description {
  // As with a taxon, one pattern then finds a gene and all below it.
  return [
    subject,
    [
      [pk.annotation_count, [integer(annotations)]],
      [rdfs.subClassOf, kind === 'gene' ? [subject] : []],
    ],
  ];
}

export function describeAnnotation(subject: string, phenotype: string): Description {
  return [
    mint('annotation', subject, phenotype),
    [
      [pk.subject, [subject]],
      [pk.phenotype, [phenotype]],
    ],
  ];
}

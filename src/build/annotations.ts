import { entry } from '../collections.js';
import type { Description } from '../rdf/graph.js';
import { mint } from '../rdf/minted.js';
import { pk } from '../rdf/vocabulary.js';

/** Which subject exhibits which phenotype. However often that is said, it is one annotation. */
export class Annotations implements Iterable<Description> {
  private readonly bySubject = new Map<string, Set<string>>();

  add(subject: string, phenotype: string): void {
    entry(this.bySubject, subject, () => new Set()).add(phenotype);
  }

  get size(): number {
    return [...this.bySubject.values()].reduce((sum, phenotypes) => sum + phenotypes.size, 0);
  }

  subjects(): string[] {
    return [...this.bySubject.keys()];
  }

  /** Two triples each and no type, since annotations outnumber everything else that is minted. */
  *[Symbol.iterator](): Generator<Description> {
    for (const [subject, phenotypes] of this.bySubject) {
      for (const phenotype of phenotypes) {
        yield [
          mint('annotation', subject, phenotype),
          [
            [pk.subject, [subject]],
            [pk.phenotype, [phenotype]],
          ],
        ];
      }
    }
  }
}

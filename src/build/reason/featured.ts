import { compareText, entry } from '../../platform/collections.js';
import { BUILD_GRAPH, isMinted } from '../../rdf/minted.js';
import type { Term } from '../../rdf/term.js';
import { pk, ps } from '../../rdf/vocabulary.js';
import type { Corpus } from '../link/corpus.js';

/** A summary of more characters than this is no longer a good first example. */
const MOST_CHARACTERS = 12;

/** Chooses terms that have much to show, so that example questions have answers on any data. */
export function chooseFeatured({ annotations, derived }: Corpus): void {
  const part = (subject: Term, key: Term): Term => derived.objects(subject, key)[0]!;
  const subjectsBy = (
    kind: 'taxon' | 'gene',
    keyOf: (phenotype: Term) => Term | undefined,
  ): Map<Term, Set<Term>> => {
    const found = new Map<Term, Set<Term>>();
    for (const subject of annotations.subjects(kind)) {
      for (const phenotype of annotations.of(subject)) {
        const key = keyOf(phenotype);
        if (key !== undefined && !isMinted(key, 'composition'))
          entry(found, key, () => new Set()).add(subject);
      }
    }
    return found;
  };
  const feature = (
    key: Term,
    candidates: Iterable<Term>,
    score: (candidate: Term) => number,
  ): void => {
    const [best] = [...candidates]
      .map((iri) => ({ iri, points: score(iri) }))
      .sort((a, b) => b.points - a.points || compareText(a.iri, b.iri));
    if (best) derived.add(BUILD_GRAPH, key, best.iri);
  };

  const entityOf = (phenotype: Term): Term =>
    part(part(phenotype, pk.character), pk.character_entity);
  const [taxa, genes] = [subjectsBy('taxon', entityOf), subjectsBy('gene', entityOf)];
  feature(
    pk.featured_entity,
    taxa.keys(),
    (entity) => taxa.get(entity)!.size * Math.log(2 + (genes.get(entity)?.size ?? 0)),
  );

  const lacking = subjectsBy('taxon', (phenotype) =>
    derived.objects(phenotype, pk.is_absence).length > 0
      ? part(phenotype, ps.entity_term)
      : undefined,
  );
  feature(pk.featured_absence, lacking.keys(), (entity) =>
    Math.min(lacking.get(entity)!.size, (taxa.get(entity)?.size ?? 0) - lacking.get(entity)!.size),
  );

  const varying = subjectsBy('taxon', (phenotype) => part(phenotype, pk.character));
  feature(pk.featured_gene, annotations.subjects('gene'), (gene) => {
    const characters = new Set(
      [...annotations.of(gene)].map((phenotype) => part(phenotype, pk.character)),
    );
    const shared = [...characters].filter((character) => varying.has(character)).length;
    return shared / Math.max(characters.size, MOST_CHARACTERS);
  });
  feature(pk.featured_taxon, annotations.subjects('taxon'), (taxon) => annotations.of(taxon).size);
}

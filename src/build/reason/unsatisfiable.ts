import { quote, type Report } from '../../formats/problem.js';
import type { Dataset } from '../../rdf/dataset.js';
import { linksOf } from '../../rdf/links.js';
import { textOf } from '../../rdf/term.js';
import { pk, ps, rdfs } from '../../rdf/vocabulary.js';
import type { Catalogue } from '../ids/catalogue.js';
import type { Where } from '../ids/places.js';
import type { Corpus } from '../link/corpus.js';
import { Explanations } from './explanations.js';
import type { Inferences } from './inferences.js';

/** One wrong axiom can condemn thousands of classes, and finding each one's reasons takes time. */
const MOST_EXPLAINED = 100;

const PARTS = [ps.entity_term, ps.quality_term, ps.related_entity_term];

/** Logs each unsatisfiable class with its reasons, unless it is a phenotype of one. */
export function reportUnsatisfiable(
  {
    derived,
    ontologies,
    compositions,
    phenotypes,
    names,
    catalogue,
  }: Corpus & { ontologies: Dataset; catalogue: Catalogue },
  inferences: Inferences,
  reporter: (file: string | undefined) => Report,
): void {
  const { terms } = names;
  const all = new Set(inferences.unsatisfiable());
  const textAt = (iri: string, key: string): string =>
    derived.objects(iri, key).map(textOf)[0] ?? '';
  const useOf = (iri: string): Where | undefined =>
    compositions.firstUse.get(iri) ?? phenotypes.firstUse.get(iri);
  const nameOf = (iri: string): string =>
    useOf(iri)
      ? `${textAt(iri, pk.id) || 'The phenotype'} ${quote(textAt(iri, rdfs.label), 200)}`
      : terms.describe(iri);
  const shortName = (iri: string): string =>
    useOf(iri) ? quote(textAt(iri, rdfs.label), 200) : terms.describe(iri);
  const explanations = new Explanations(inferences.theory, shortName, (iri) =>
    catalogue.relationName(iri),
  );

  // Those that have no unsatisfiable parent are where the mending has to start.
  const isDerived = (iri: string): number =>
    Number(linksOf(ontologies, iri).some(([, target]) => all.has(target)));
  const classes = [...all]
    .filter((iri) => !PARTS.some((part) => all.has(textAt(iri, part))))
    .sort(
      (a, b) =>
        isDerived(a) - isDerived(b) || Number(!terms.isDefined(a)) - Number(!terms.isDefined(b)),
    );
  classes.forEach((iri, index) => {
    const use = useOf(iri);
    (use?.report ?? reporter(terms.sourceOf(iri)))({
      kind: 'unsatisfiable-class',
      line: use?.line ?? terms.lineOf(iri),
      term: use ? textAt(iri, pk.id) || undefined : terms.idOf(iri),
      message: `${nameOf(iri)} is unsatisfiable: it falls under classes that are disjoint, or needs something that does. It is kept.`,
      axioms: index < MOST_EXPLAINED ? explanations.of(iri) : undefined,
    });
  });
}

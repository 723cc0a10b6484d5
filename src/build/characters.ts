import { compareText, entry } from '../collections.js';
import type { Graph } from '../rdf/graph.js';
import { mint } from '../rdf/minted.js';
import { integer } from '../rdf/term.js';
import { pk, ps, rdf } from '../rdf/vocabulary.js';
import type { Attributes } from './attributes.js';
import type { Corpus } from './corpus.js';
import type { Inferences } from './inferences.js';

/**
 * Gives each phenotype its character: its entity, on the far side of any bridge, with its
 * quality's attribute. Taxa and genes meet in characters, so summaries need no reasoning.
 */
export function describeCharacters(
  { derived, phenotypes, compositions }: Corpus,
  attributes: Attributes,
): void {
  const bridged = (term: string): string => acrossBridges(term, derived);
  const counterparts = new Map<string, string>();
  const attributeOf = new Map<string, string>();

  for (const phenotype of phenotypes) {
    const stated = derived.objects(phenotype, ps.entity_term)[0]!;
    const quality = derived.objects(phenotype, ps.quality_term)[0]!;
    const entity = entry(
      counterparts,
      stated,
      () => compositions.translate(stated, bridged) ?? stated,
    );
    const attribute = entry(attributeOf, quality, () => attributes.of(quality));
    addCharacter(derived, { phenotype, entity, quality, attribute });
  }
}

export function addCharacter(
  graph: Graph,
  {
    phenotype,
    entity,
    quality,
    attribute,
  }: Record<'phenotype' | 'entity' | 'quality' | 'attribute', string>,
): void {
  const character = mint('character', entity, attribute);
  graph.add(phenotype, pk.character, character);
  graph.add(quality, pk.attribute, attribute);
  graph.add(character, rdf.type, pk.Character);
  graph.add(character, pk.character_entity, entity);
  graph.add(character, pk.character_quality, attribute);
}

/** A phenotype is an absence if its count is zero, or its quality is a kind of one of `absent`. */
export function isAbsence(
  graph: Graph,
  phenotype: string,
  absent: readonly string[],
  inferences: Inferences,
): boolean {
  const qualities = inferences.superclasses(graph.objects(phenotype, ps.quality_term)[0]!);
  return (
    graph.has(phenotype, pk.count, integer(0)) || absent.some((iri) => qualities.includes(iri))
  );
}

/** The term at the end of a chain of bridges. Terms bridged in a circle all go to the lowest. */
export function acrossBridges(term: string, graph: Graph): string {
  const chain = [term];
  for (;;) {
    const [next] = graph.objects(chain.at(-1)!, pk.bridged_to).toSorted(compareText);
    if (next === undefined) return chain.at(-1)!;
    if (chain.includes(next)) return chain.slice(chain.indexOf(next)).sort(compareText)[0]!;
    chain.push(next);
  }
}

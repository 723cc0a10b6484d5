import { entry } from '../../platform/collections.js';
import type { Graph } from '../../rdf/graph.js';
import { acrossBridges } from '../../rdf/links.js';
import { mint } from '../../rdf/minted.js';
import { pk, ps, rdf } from '../../rdf/vocabulary.js';
import type { Corpus } from '../link/corpus.js';
import type { Attributes } from './attributes.js';

/**
 * Gives each phenotype its character: its entity, on the far side of any bridge, with its
 * quality's attribute. Taxa and genes meet in characters, so summaries need no reasoning.
 */
export function describeCharacters(
  { derived, phenotypes, compositions }: Corpus,
  attributes: Attributes,
): void {
  const bridged = (term: string): string =>
    acrossBridges(term, (from) => derived.objects(from, pk.bridged_to));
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

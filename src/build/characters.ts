import { compareText, entry } from '../collections.js';
import type { Graph } from '../rdf/graph.js';
import { mint } from '../rdf/minted.js';
import { pk, ps, rdf } from '../rdf/vocabulary.js';
import type { Attributes } from './attributes.js';
import type { Corpus } from './corpus.js';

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
    const character = mint('character', entity, attribute);
    derived.add(phenotype, pk.character, character);
    derived.add(quality, pk.attribute, attribute);
    derived.add(character, rdf.type, pk.Character);
    derived.add(character, pk.character_entity, entity);
    derived.add(character, pk.character_quality, attribute);
  }
}

/** The term at the end of a chain of bridges. Terms bridged in a circle all go to the lowest. */
function acrossBridges(term: string, graph: Graph): string {
  const chain = [term];
  for (;;) {
    const [next] = graph.objects(chain.at(-1)!, pk.bridged_to).toSorted(compareText);
    if (next === undefined) return chain.at(-1)!;
    if (chain.includes(next)) return chain.slice(chain.indexOf(next)).sort(compareText)[0]!;
    chain.push(next);
  }
}

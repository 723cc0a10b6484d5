import { obo } from './sources.js';

export const ids = (terms) => terms.map(({ id }) => id);

export const term = (id, name, ...clauses) => [id, `name: ${name}`, ...clauses];

/** A typedef that is the OBO relation of the same name. */
export const typedef = (id, ...clauses) => ['[Typedef]', `id: ${id}`, ...clauses].join('\n');

/**
 *     opercle is_a dermal bone is_a bone       dermal bone part_of skeleton part_of body
 *     opercle part_of gill cover is_a flap     gill cover develops_from arch
 *     cover bone = bone and part_of gill cover, so only a reasoner puts the opercle under it
 */
export const BONES = obo(
  [
    term('B:1', 'bone', 'def: "Hard tissue." []', 'subset: core', 'alt_id: B:91', 'xref: FMA:1'),
    term('B:2', 'dermal bone', 'is_a: B:1 ! bone', 'relationship: part_of B:4', 'xref: FMA:1'),
    term(
      'B:3',
      'opercle',
      'comment: Paired.',
      'subset: core',
      'synonym: "operculum" EXACT []',
      'xref: MESH:3',
      'is_a: B:2 {source="PMID:1"} ! dermal bone',
      'relationship: part_of B:5 {source="PMID:2"}',
    ),
    term('B:4', 'skeleton', 'relationship: part_of B:8'),
    term('B:5', 'gill cover', 'is_a: B:6', 'relationship: develops_from B:7'),
    term('B:6', 'flap'),
    term('B:7', 'arch'),
    term('B:8', 'body'),
    term('B:9', 'cover bone', 'intersection_of: B:1', 'intersection_of: part_of B:5'),
    term('B:10', 'loner'),
    term('B:11', 'old bone', 'is_obsolete: true', 'replaced_by: B:1'),
    term('B:12', 'old thing', 'is_obsolete: true', 'consider: B:6'),
    '[Instance]\nid: B:20\nname: type specimen\ninstance_of: B:3',
    typedef('part_of', 'name: part of', 'xref: BFO:0000050', 'is_transitive: true'),
    typedef('develops_from', 'name: develops from', 'xref: RO:0002202', 'is_transitive: true'),
  ],
  `data-version: 2020-01-02
subsetdef: core "The core"
subsetdef: unused "Nothing yet"
ontology: b
property_value: http://purl.org/dc/terms/title "Bones of fishes" xsd:string
property_value: http://purl.org/dc/terms/license https://creativecommons.org/licenses/by/4.0/`,
);

export const COLOURS = `
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix hue: <http://example.org/hue/> .
<http://example.org/colours> a skos:ConceptScheme ; skos:prefLabel "Colours"@en .
hue:any a skos:Concept ; skos:inScheme <http://example.org/colours> ;
  skos:prefLabel "colour"@en, "couleur"@fr .
hue:red a skos:Concept ; skos:inScheme <http://example.org/colours> ; skos:broader hue:any ;
  skos:prefLabel "red"@en, "rouge"@fr, "vermelho"@pt-BR ;
  skos:definition "Like blood."@en, "Comme le sang."@fr ;
  skos:closeMatch <http://purl.obolibrary.org/obo/B_1> .
`;

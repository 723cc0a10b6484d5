import { NAMESPACES, OBO, rdf, rdfs } from './vocabulary.js';

/** A relation that files of every age name without saying which BFO or RO property they mean. */
export interface ClassicRelation {
  readonly name: string;
  readonly iri: string;
  /** The id that services show. */
  readonly id: string;
  /** Numbers that it had before its present one. */
  readonly formerIds: readonly string[];
}

function classic(name: string, iri: string, ...formerIds: string[]): ClassicRelation {
  return { name, iri, id: `OBO_REL:${name}`, formerIds };
}

export const PART_OF = `${OBO}BFO_0000050`;
export const DEVELOPS_FROM = `${OBO}RO_0002202`;
export const INHERES_IN = `${OBO}RO_0000052`;
export const INHERES_IN_PART_OF = `${OBO}RO_0002314`;
export const HAS_PHENOTYPE = `${OBO}RO_0002200`;
export const TOWARDS = `${OBO}RO_0002503`;

/** Phenex's way to write "not": in a post-composition it is negation, and no relation at all. */
export const COMPLEMENT_OF = `${NAMESPACES.ps}complement_of`;

export const CLASSIC_RELATIONS: readonly ClassicRelation[] = [
  classic('is_a', rdfs.subClassOf),
  classic('instance_of', rdf.type),
  classic('part_of', PART_OF),
  classic('has_part', `${OBO}BFO_0000051`),
  classic('preceded_by', `${OBO}BFO_0000062`),
  classic('precedes', `${OBO}BFO_0000063`),
  classic('inheres_in', INHERES_IN, 'BFO:0000052'),
  classic('bearer_of', `${OBO}RO_0000053`, 'BFO:0000053'),
  classic('participates_in', `${OBO}RO_0000056`, 'BFO:0000056'),
  classic('has_participant', `${OBO}RO_0000057`, 'BFO:0000057'),
  classic('has_quality', `${OBO}RO_0000086`, 'BFO:0000086'),
  classic('derives_from', `${OBO}RO_0001000`),
  classic('derived_into', `${OBO}RO_0001001`),
  classic('location_of', `${OBO}RO_0001015`),
  classic('contained_in', `${OBO}RO_0001018`),
  classic('contains', `${OBO}RO_0001019`),
  classic('located_in', `${OBO}RO_0001025`),
  classic('overlaps', `${OBO}RO_0002131`),
  classic('homologous_to', `${OBO}RO_0002158`),
  classic('connected_to', `${OBO}RO_0002170`),
  classic('develops_from', DEVELOPS_FROM),
  classic('adjacent_to', `${OBO}RO_0002220`),
  classic('inheres_in_part_of', INHERES_IN_PART_OF),
  classic('transformation_of', `${OBO}RO_0002494`),
  classic('towards', TOWARDS),
  { name: 'complement_of', iri: COMPLEMENT_OF, id: 'PHENOSCAPE:complement_of', formerIds: [] },
];

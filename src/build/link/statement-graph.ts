import type { Statement, SubjectType } from '../../formats/statements/statement.js';
import { parseComposition } from '../../rdf/composition.js';
import type { Graph } from '../../rdf/graph.js';
import { mint, type MintedKind } from '../../rdf/minted.js';
import { HAS_PHENOTYPE } from '../../rdf/relations.js';
import { cdao, dcterms, pk, ps, rdf, rdfs, so } from '../../rdf/vocabulary.js';
import type { Where } from '../ids/places.js';
import type { SubjectKind } from './annotations.js';
import type { Compositions } from './compositions.js';
import type { Phenotypes } from './phenotypes.js';
import { asId } from './publications.js';

// A statement has the same triples whether it comes from a source or from an editor.

export const SUBJECT_CLASSES = { gene: so.gene, genotype: so.genotype, disease: pk.Disease };

export type TypedStatement = Statement & { readonly subject_type: SubjectType };

export interface Setting {
  readonly compositions: Compositions;
  readonly phenotypes: Phenotypes;
  /** The IRI of an id that is no term's. */
  readonly iri: (id: string) => string;
  /** Whether the other sources already give a thing its type and its name. */
  readonly isDescribed: (iri: string) => boolean;
}

/** What a statement comes to. */
export interface Claim {
  readonly node: string;
  readonly type: SubjectType;
  readonly subject: string;
  /** The genes that it gives its genotype. */
  readonly genes: readonly string[];
  /** An entity-quality phenotype, or else a phenotype ontology's term. It has neither if it is tagged normal. */
  readonly phenotype?: string;
  readonly term?: string;
}

const NORMAL = /^(normal|PATO:0000461)$/i;

/** Why a subject of its type cannot have this statement, if it cannot. */
export function misfit({
  subject_type: type,
  phenotype,
  subject_name: name,
  organism,
  genes,
}: TypedStatement): string | undefined {
  if (type === 'taxon' && phenotype)
    return 'a taxon takes an entity and a quality, and no phenotype term';
  if (type === 'disease' && !phenotype)
    return 'a disease takes a phenotype term, and no entity or quality';
  return type !== 'genotype' && (name ?? organism ?? genes)
    ? `only a genotype has a subject_name, an organism or genes, and its subject is a ${type}`
    : undefined;
}

/** An id's IRI, or for any other text one that is minted from it. */
function iriOrMinted(kind: MintedKind, text: string, iri: Setting['iri']): string {
  const id = asId(text);
  return id === undefined ? mint(kind, text) : iri(id);
}

export function describeStatement(
  graph: Graph,
  node: string,
  statement: TypedStatement,
  setting: Setting,
  where: Where,
): Claim {
  const { subject_type: type, publication } = statement;
  const term = (id: string): string =>
    setting.compositions.resolve(parseComposition(id)!, where).iri;
  const plain = (genus: string): string =>
    setting.compositions.resolve({ genus, qualifiers: [] }, where).iri;
  const declared = (
    text: string,
    kind: MintedKind,
    rdfType: string,
    name = asId(text) ? undefined : text,
  ): string => {
    const iri = iriOrMinted(kind, text, setting.iri);
    if (setting.isDescribed(iri)) return iri;
    graph.add(iri, rdf.type, rdfType);
    graph.addText(iri, rdfs.label, name);
    if (!asId(text)) graph.addText(iri, pk.spelling, text);
    return iri;
  };

  const subject =
    type === 'taxon'
      ? plain(statement.subject)
      : declared(statement.subject, 'genotype', SUBJECT_CLASSES[type], statement.subject_name);
  const genes = (statement.genes ?? []).map((id) => declared(id, 'gene', so.gene));
  for (const gene of genes) graph.add(subject, pk.affected_gene, gene);
  graph.addText(subject, pk.organism, statement.organism);

  graph.add(node, rdf.type, pk.Statement);
  graph.add(node, pk.of_subject, subject);
  if (type === 'genotype') graph.add(node, pk.genotype, subject);
  if (publication)
    graph.add(
      node,
      dcterms.source,
      declared(publication, 'publication', dcterms.BibliographicResource),
    );
  graph.addText(node, rdfs.label, statement.state);
  graph.addText(node, rdfs.comment, statement.comment);
  graph.addText(node, pk.character_text, statement.character);
  for (const field of ['tag', 'genetic_context', 'time'] as const)
    graph.addText(node, pk[field], statement[field]);

  const claim = { node, type, subject, genes };
  const isNormal = NORMAL.test(statement.tag ?? '');
  if (statement.phenotype) {
    const iri = plain(statement.phenotype);
    graph.add(node, pk.of_phenotype, iri);
    if (!isNormal) graph.add(subject, HAS_PHENOTYPE, iri);
    return isNormal ? claim : { ...claim, term: iri };
  }

  graph.add(node, pk.of_entity, term(statement.entity!));
  graph.add(node, pk.of_quality, term(statement.quality!));
  if (isNormal) return claim;
  const [entity, quality, relatedEntity] = [
    statement.entity,
    statement.quality,
    statement.related_entity,
  ].map((id) => (id === undefined ? id : parseComposition(id)));
  const phenotype = setting.phenotypes.resolve(
    { ...statement, entity: entity!, quality: quality!, relatedEntity },
    where,
  );
  graph.add(node, ps.describes_phenotype, phenotype);
  if (type === 'taxon') {
    // So that it counts wherever a study's states do.
    graph.add(node, rdf.type, cdao.State);
    graph.add(subject, ps.exhibits_state, node);
  }
  return { ...claim, phenotype };
}

/** The genes that a claim counts for, given all those of its genotype. */
export function genesOf(
  { type, subject }: Claim,
  ofGenotype: (iri: string) => Iterable<string>,
): string[] {
  return type === 'gene' ? [subject] : type === 'genotype' ? [...ofGenotype(subject)] : [];
}

export function linkGene(graph: Graph, gene: string, { node, phenotype, term }: Claim): void {
  if (phenotype) graph.add(gene, pk.observed_in, node);
  if (term) graph.add(gene, HAS_PHENOTYPE, term);
}

/** The subjects that have an annotation by a claim. */
export function annotatedBy(
  { type, subject, phenotype }: Claim,
  genes: readonly string[],
): [SubjectKind, string][] {
  if (!phenotype) return [];
  return type === 'taxon' ? [['taxon', subject]] : genes.map((gene) => ['gene', gene]);
}

import { compareText } from '../../platform/collections.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Graph } from '../../rdf/graph.js';
import { isFullIri } from '../../rdf/iri.js';
import { inBestLanguage } from '../../rdf/language.js';
import { sourceGraph } from '../../rdf/minted.js';
import type { Prefixes } from '../../rdf/prefixes.js';
import { CLASSIC_RELATIONS } from '../../rdf/relations.js';
import { textOf } from '../../rdf/term.js';
import { dwc, pk, rdf, rdfs } from '../../rdf/vocabulary.js';
import type { Names } from './meanings.js';
import { relationSpelling, type Naming } from './naming.js';
import type { Where } from './places.js';

/** Each taxonomy has its own IRIs for these, so they are known by name. */
const TAXON_PROPERTIES = [
  [/(^|[:#/])has_rank$|^TAXRANK:1000000$/, dwc.taxonRank],
  [/(^|[:#/])is_extinct$/, pk.extinct],
] as const;

/** The one id and the one name that services show for each term and relation. */
export class Catalogue implements Naming {
  private readonly prefixes: Prefixes;

  constructor(
    private readonly names: Names,
    private readonly ontologies: Dataset,
  ) {
    this.prefixes = names.identifiers.prefixes();
  }

  term(id: string, where: Where): string {
    return this.names.terms.annotated(id, { ...where, scope: this.names.identifiers.shared });
  }

  relation(id: string, { report, line }: Where): string {
    const { relations, identifiers } = this.names;
    const iri = relations.resolve(relationSpelling(id), identifiers.shared);
    if (!relations.isDefined(iri)) {
      const message = `The relation ${this.relationId(iri)} is in no loaded ontology. It is kept, and nothing is inferred from it.`;
      report({ kind: 'unknown-relation', line, message });
    }
    return iri;
  }

  termId(iri: string): string {
    const id = this.names.terms.idOf(iri);
    return isFullIri(id) ? this.prefixes.contract(iri) : id;
  }

  termName(iri: string): string {
    return this.names.terms.labelOf(iri) ?? this.termId(iri);
  }

  relationId(iri: string): string {
    const classic = CLASSIC_RELATIONS.find((relation) => relation.iri === iri);
    const curie = classic?.id ?? this.prefixes.contract(iri);
    if (curie !== iri) return curie;
    return this.spellingsOf(iri).find((spelling) => iri.endsWith(`#${spelling}`)) ?? iri;
  }

  relationName(iri: string): string {
    return (
      CLASSIC_RELATIONS.find((relation) => relation.iri === iri)?.name ??
      inBestLanguage(this.ontologies.objects(iri, rdfs.label)).map(textOf)[0] ??
      this.names.terms.labelOf(iri) ??
      this.relationId(iri).replace(/^\w+:(?=[a-z_]+$)/, '')
    );
  }

  /** States whatever a query could not tell from the sources' own triples. */
  describe(graph: Graph): void {
    const { terms } = this.names;
    for (const [iri, sources] of terms.defined()) {
      this.describeId(graph, iri);
      if (sources.length > 1) graph.add(iri, pk.primary_source, sourceGraph(sources[0]!));
      if (this.ontologies.objects(iri, rdfs.label).length > 1) {
        graph.addText(iri, pk.name, terms.labelOf(iri));
      }
    }
    for (const iri of terms.unresolved) {
      graph.add(iri, rdf.type, pk.UnresolvedTerm);
      graph.addText(iri, rdfs.label, terms.labelOf(iri));
      this.describeId(graph, iri);
    }
    for (const [iri, current] of terms.moved()) graph.add(iri, pk.stands_for, current);
    for (const iri of this.names.relations.spellings.keys()) this.describeRelation(graph, iri);
  }

  private describeId(graph: Graph, iri: string): void {
    const id = this.termId(iri);
    if (id !== this.prefixes.contract(iri)) graph.addText(iri, pk.id, id);
  }

  private describeRelation(graph: Graph, iri: string): void {
    graph.addText(iri, pk.id, this.relationId(iri));
    graph.addText(iri, pk.name, this.relationName(iri));
    for (const spelling of this.spellingsOf(iri)) {
      graph.addText(iri, pk.spelling, spelling);
      const standard = TAXON_PROPERTIES.find(([name]) => name.test(spelling))?.[1];
      if (standard) graph.add(iri, rdfs.subPropertyOf, standard);
    }
  }

  private spellingsOf(iri: string): string[] {
    return [...(this.names.relations.spellings.get(iri) ?? [])].sort(compareText);
  }
}

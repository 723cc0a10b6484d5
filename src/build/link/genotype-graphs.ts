import type { Report } from '../../formats/problem.js';
import type { Observation, ZfinTable } from '../../formats/zfin/reader.js';
import { entry } from '../../platform/collections.js';
import { Graph } from '../../rdf/graph.js';
import { mint, sourceGraph } from '../../rdf/minted.js';
import { dcterms, pk, ps, rdf, rdfs, so } from '../../rdf/vocabulary.js';
import type { Names } from '../ids/meanings.js';
import type { Source } from '../read/sources.js';
import type { Corpus } from './corpus.js';

/** Lends the tables' names to the terms, such as GO's, that no loaded ontology defines. */
export function lendNames(
  tables: readonly Source<ZfinTable>[],
  { terms, identifiers }: Names,
): void {
  for (const { content } of tables) {
    for (const [id, name] of content.names) terms.lendLabel(identifiers.shared.iri(id), name);
  }
}

/** ZFIN's tables as graphs, and the annotations that genes get through their genotypes. */
export class Genotypes {
  readonly graphs: Graph[];
  /** By genotype, from every table: one file gives the genes, and another the phenotypes. */
  private readonly genes = new Map<string, Set<string>>();
  private readonly hasName = new Map<string, boolean>();
  /** The IRIs of those that have a phenotype. */
  readonly observed = new Set<string>();

  constructor(
    tables: readonly Source<ZfinTable>[],
    private readonly corpus: Corpus,
  ) {
    for (const [genotype, genes] of tables.flatMap(({ content }) => [...content.genotypes])) {
      for (const gene of genes) entry(this.genes, genotype, () => new Set()).add(gene);
    }
    this.graphs = tables.map((table) => this.graphOf(table));
  }

  private graphOf({ name, content, report }: Source<ZfinTable>): Graph {
    const graph = new Graph(sourceGraph(name));
    // Only the first table to give a type or a name states it, or thousands would be repeats.
    const declare: Declare = (id, type) => {
      const iri = this.iri(id);
      if (this.corpus.names.terms.isDefined(iri)) return iri;
      if (!this.hasName.has(iri)) graph.add(iri, rdf.type, type);
      if (this.hasName.get(iri)) return iri;
      graph.addText(iri, rdfs.label, content.names.get(id));
      this.hasName.set(iri, content.names.has(id));
      return iri;
    };

    for (const [id, genes] of content.genotypes) {
      const genotype = declare(id, so.genotype);
      for (const gene of genes) graph.add(genotype, pk.affected_gene, declare(gene, so.gene));
    }

    for (const observation of content.observations) {
      const place = {
        scope: this.corpus.names.identifiers.shared,
        report,
        line: observation.line,
      };
      this.add(observation, this.corpus.phenotypes.resolve(observation, place), graph, declare);
    }
    this.reportGeneless(content, report);
    return graph;
  }

  /** Rows that differ only in their phenotype share one node, which spares five triples each. */
  private add(observation: Observation, phenotype: string, graph: Graph, declare: Declare): void {
    const { genotype, publication, startStage, endStage, environment, figure, tag } = observation;
    const node = mint(
      'observation',
      genotype,
      publication,
      startStage,
      endStage,
      environment,
      figure,
      tag,
    );
    const isNew = graph.objects(node, pk.genotype).length === 0;
    if (isNew) {
      graph.add(node, pk.genotype, this.iri(genotype));
      graph.add(node, dcterms.source, declare(publication, dcterms.BibliographicResource));
      if (startStage) graph.add(node, pk.start_stage, declare(startStage, pk.Stage));
      if (endStage) graph.add(node, pk.end_stage, declare(endStage, pk.Stage));
      if (environment) graph.add(node, pk.environment, this.iri(environment));
      if (figure) graph.add(node, pk.figure, this.iri(figure));
      if (tag !== 'abnormal') graph.addText(node, pk.tag, tag);
    }
    graph.add(node, ps.describes_phenotype, phenotype);
    this.observed.add(this.iri(genotype));
    for (const gene of this.genes.get(genotype) ?? []) {
      this.corpus.annotations.add('gene', this.iri(gene), phenotype);
      if (isNew) this.corpus.derived.add(this.iri(gene), pk.observed_in, node);
    }
  }

  private reportGeneless({ observations }: ZfinTable, report: Report): void {
    const ids = [...new Set(observations.map(({ genotype }) => genotype))].filter(
      (id) => !this.genes.has(id),
    );
    if (ids.length === 0) return;
    const message = `A genotype, such as ${ids[0]}, has no gene in any source. Its phenotypes count for the genotype, and for no gene.`;
    report({ kind: 'missing-gene', message, count: ids.length });
  }

  private iri(id: string): string {
    return this.corpus.names.identifiers.shared.iri(id);
  }
}

/** Gives an id its type and its name in the table's graph, and returns its IRI. */
type Declare = (id: string, type: string) => string;

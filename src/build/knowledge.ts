import { quote } from '../formats/problem.js';
import { Dataset } from '../rdf/dataset.js';
import { Graph } from '../rdf/graph.js';
import { acrossBridges } from '../rdf/links.js';
import { BUILD_GRAPH, INFERRED_GRAPH } from '../rdf/minted.js';
import { dwc, owl, pk, ps, rdf, so } from '../rdf/vocabulary.js';
import type { Config } from './config.js';
import { Catalogue } from './ids/catalogue.js';
import { indexNames, type Names } from './ids/meanings.js';
import { Annotations } from './link/annotations.js';
import { markArticles } from './link/articles.js';
import { addBridge } from './link/bridges.js';
import { Compositions } from './link/compositions.js';
import type { Corpus } from './link/corpus.js';
import { Genotypes, lendNames } from './link/genotype-graphs.js';
import { homologyGraph } from './link/homology-graph.js';
import { countHpoAnnotations, hpoGraphs } from './link/hpo-graphs.js';
import { ontologyGraphs, type Loaded } from './link/ontology-graphs.js';
import { Phenotypes } from './link/phenotypes.js';
import { bibliographyGraph } from './link/publications.js';
import { StatementFiles } from './link/statement-files.js';
import { studyGraphs } from './link/study-graphs.js';
import type { ProblemLog } from './problem-log.js';
import type { Sources } from './read/sources.js';
import { Attributes } from './reason/attributes.js';
import { describeCharacters } from './reason/characters.js';
import { chooseFeatured } from './reason/featured.js';
import { Inferences, addRelationAxioms } from './reason/inferences.js';
import { addLinks } from './reason/links.js';
import { describeOntologies, loadedOntologies } from './reason/ontology-descriptions.js';
import { PresenceWriter } from './reason/presence.js';
import { reportUnsatisfiable } from './reason/unsatisfiable.js';
import { vocabularyGraph } from './write/vocabulary-graph.js';

type Counted =
  | 'terms'
  | 'postCompositions'
  | 'studies'
  | 'phenotypes'
  | 'taxa'
  | 'genes'
  | 'genotypes'
  | 'diseases'
  | 'annotations'
  | 'hpoAnnotations'
  | 'homologies';

/** The sources as graphs, with the classes and annotations that they share. */
export class Knowledge implements Corpus {
  readonly names: Names;
  readonly ontologies: Dataset;
  readonly loaded: readonly Loaded[];
  /** One for each source file. */
  readonly sourceGraphs: readonly Graph[];
  /** The small part of the inferred graph. Entailments and annotations are streamed beside it. */
  readonly derived = new Graph(INFERRED_GRAPH);
  readonly annotations = new Annotations();
  readonly compositions: Compositions;
  readonly phenotypes: Phenotypes;
  private readonly genotypes: Genotypes;
  private readonly statements: StatementFiles;
  private readonly hpo: readonly Graph[];
  readonly vocabulary = vocabularyGraph();
  readonly catalogue: Catalogue;

  constructor(
    private readonly sources: Sources,
    private readonly config: Config,
    private readonly log: ProblemLog,
  ) {
    const names = (this.names = indexNames(sources.ontologies, config.prefixes));
    this.ontologies = new Dataset(ontologyGraphs(sources.ontologies, names));
    this.loaded = loadedOntologies(sources.ontologies, this.ontologies.graphs, names);
    lendNames(sources.zfinTables, names);
    const catalogue = (this.catalogue = new Catalogue(names, this.ontologies));
    this.compositions = new Compositions(catalogue, this.derived);
    this.phenotypes = new Phenotypes(this.compositions, this.derived);
    this.genotypes = new Genotypes(sources.zfinTables, this);
    this.hpo = hpoGraphs(sources.hpoTables, names);
    const graphs = [
      ...this.ontologies.graphs,
      ...studyGraphs(sources.studies, this),
      ...this.genotypes.graphs,
      ...this.hpo,
      ...sources.homologyTables.map((table) => homologyGraph(table, this)),
      ...sources.bibliographies.map((file) => bibliographyGraph(file, names.identifiers.shared)),
    ];
    this.statements = new StatementFiles(sources.statementFiles, this, graphs);
    this.sourceGraphs = [...graphs, ...this.statements.graphs];
    for (const bridge of config.bridges) {
      addBridge(bridge, this.ontologies, names, this.derived, log.reporter(config.file));
    }
    names.terms.unknown.reportMissingOntologies();
    names.terms.reportLiveAlternates((file) => log.reporter(file));
    catalogue.describe(this.derived);
    markArticles(new Dataset([...this.ontologies.graphs, this.vocabulary]), this.derived, (iri) =>
      catalogue.termId(iri),
    );
    addRelationAxioms(this.derived);
  }

  counts(): Record<Counted, number> {
    const inHpo = (type: string): number =>
      new Set(this.hpo.flatMap((graph) => graph.subjectsOfType(type))).size;
    return {
      terms: [...this.names.terms.defined()].length,
      postCompositions: this.compositions.size,
      studies: this.sources.studies.length,
      phenotypes: this.phenotypes.size,
      taxa: this.annotations.subjects('taxon').length,
      genes: this.annotations.subjects('gene').length + inHpo(so.gene),
      diseases: inHpo(pk.Disease),
      genotypes: new Set([...this.genotypes.observed, ...this.statements.genotypes]).size,
      annotations: this.annotations.size,
      hpoAnnotations: countHpoAnnotations(this.hpo),
      homologies: this.sources.homologyTables.flatMap(({ content }) => content.homologies).length,
    };
  }

  reason(): Inferences {
    const dataset = new Dataset([...this.ontologies.graphs, this.derived]);
    const materialised = this.materialised();
    for (const relation of materialised) this.derived.add(BUILD_GRAPH, pk.materialised, relation);
    const inferences = new Inferences(dataset, this.names.terms.unresolved, materialised);
    this.markTaxa(inferences);
    this.describeAttributes(dataset, inferences);
    this.markPresence(inferences);
    chooseFeatured(this);
    addLinks(this.derived, { all: dataset, ontologies: this.ontologies }, inferences);
    describeOntologies(
      this.loaded,
      this,
      this.config.categories,
      this.log.reporter(this.config.file),
    );
    reportUnsatisfiable(this, inferences, (file) => this.log.reporter(file ?? this.config.file));
    return inferences;
  }

  private materialised(): string[] {
    const { relations, identifiers } = this.names;
    return this.config.materialise.flatMap((id) => {
      const iri = relations.resolve(id, identifiers.shared);
      if (relations.isDefined(iri)) return iri;
      const message = `"materialise" lists ${quote(id)}, which no loaded ontology defines as a relation.`;
      this.log.reporter(this.config.file)({ kind: 'unused-setting', message });
      return [];
    });
  }

  /** Use makes a term a taxon, so no ontology has to be named as the taxonomy. */
  private markTaxa(inferences: Inferences): void {
    const taxa = new Set(
      this.annotations.subjects('taxon').flatMap((iri) => inferences.superclasses(iri)),
    );
    taxa.delete(owl.Nothing);
    for (const taxon of taxa) this.derived.add(taxon, rdf.type, dwc.Taxon);
  }

  private describeAttributes(dataset: Dataset, inferences: Inferences): void {
    const { config, derived, names } = this;
    const used = [...this.phenotypes].flatMap((iri) => derived.objects(iri, ps.quality_term));
    const attributes = new Attributes(
      config.attributes,
      [...new Set(used)],
      dataset,
      names,
      this.log.reporter(config.file),
    );
    describeCharacters(this, attributes);
    if (attributes.root) derived.add(BUILD_GRAPH, pk.root_quality, attributes.root);
    // A request may ask for the attribute of a quality that no annotation uses.
    for (const [iri] of attributes.root === undefined ? [] : names.terms.defined()) {
      if (inferences.superclasses(iri).includes(attributes.root!))
        derived.add(iri, pk.attribute, attributes.of(iri));
    }
  }

  private markPresence(inferences: Inferences): void {
    const { derived, names } = this;
    const absent = this.config.absence.map((id) =>
      names.terms.current(names.identifiers.shared.peek(id)),
    );
    for (const iri of absent) derived.add(BUILD_GRAPH, pk.absent_quality, iri);
    const writer = new PresenceWriter(absent, inferences, (term) =>
      acrossBridges(term, (from) => derived.objects(from, pk.bridged_to)),
    );
    for (const phenotype of this.phenotypes) writer.write(phenotype, derived, derived);
  }
}

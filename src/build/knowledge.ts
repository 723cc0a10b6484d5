import { quote } from '../formats/problem.js';
import { Dataset } from '../rdf/dataset.js';
import { Graph } from '../rdf/graph.js';
import { INFERRED_GRAPH } from '../rdf/minted.js';
import { textOf } from '../rdf/term.js';
import { dwc, owl, rdf, rdfs } from '../rdf/vocabulary.js';
import { Annotations } from './annotations.js';
import { addBridge } from './bridges.js';
import { Catalogue } from './catalogue.js';
import { Compositions } from './compositions.js';
import type { Config } from './config.js';
import { Inferences, addRelationAxioms } from './inferences.js';
import { indexNames, type Names } from './names.js';
import { ontologyGraphs } from './ontology-graphs.js';
import { Phenotypes } from './phenotypes.js';
import type { ProblemLog } from './problem-log.js';
import type { Sources } from './sources.js';
import { studyGraphs } from './study-graphs.js';

type Counted =
  | 'terms'
  | 'postCompositions'
  | 'studies'
  | 'phenotypes'
  | 'taxa'
  | 'genes'
  | 'genotypes'
  | 'annotations'
  | 'homologies';

/** The sources as graphs, with the classes and annotations that they share. */
export class Knowledge {
  readonly names: Names;
  readonly ontologies: Dataset;
  readonly studies: readonly Graph[];
  /** The small part of the inferred graph. Entailments and annotations are streamed beside it. */
  readonly derived = new Graph(INFERRED_GRAPH);
  readonly annotations = new Annotations();
  readonly compositions: Compositions;
  readonly phenotypes: Phenotypes;

  constructor(
    sources: Sources,
    private readonly config: Config,
    private readonly log: ProblemLog,
  ) {
    const names = (this.names = indexNames(sources.ontologies));
    this.ontologies = new Dataset(ontologyGraphs(sources.ontologies, names));
    const catalogue = new Catalogue(names, this.ontologies);
    this.compositions = new Compositions(names, catalogue, this.derived);
    this.phenotypes = new Phenotypes(this.compositions, this.derived);
    this.studies = studyGraphs(sources.studies, this);
    for (const bridge of config.bridges) {
      addBridge(bridge, this.ontologies, names, this.derived, log.reporter(config.file));
    }
    catalogue.describe(this.derived);
    addRelationAxioms(this.derived);
  }

  get sourceGraphs(): Graph[] {
    return [...this.ontologies.graphs, ...this.studies];
  }

  counts(): Record<Counted, number> {
    return {
      terms: [...this.names.terms.defined()].length,
      postCompositions: this.compositions.size,
      studies: this.studies.length,
      phenotypes: this.phenotypes.size,
      taxa: this.annotations.subjects().length,
      genes: 0,
      genotypes: 0,
      annotations: this.annotations.size,
      homologies: 0,
    };
  }

  reason(): Inferences {
    const dataset = new Dataset([...this.ontologies.graphs, this.derived]);
    const inferences = new Inferences(dataset, this.names.terms.unresolved, this.materialised());
    this.markTaxa(inferences);
    this.reportUnsatisfiable(inferences.unsatisfiable());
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
      this.annotations.subjects().flatMap((iri) => inferences.superclasses(iri)),
    );
    taxa.delete(owl.Nothing);
    for (const taxon of taxa) this.derived.add(taxon, rdf.type, dwc.Taxon);
  }

  private reportUnsatisfiable(classes: readonly string[]): void {
    const { terms } = this.names;
    for (const iri of classes) {
      const label = this.derived.objects(iri, rdfs.label).map(textOf)[0];
      const name =
        label === undefined ? terms.describe(iri) : `The composed class ${quote(label, 200)}`;
      const message = `${name} is unsatisfiable: it falls under classes that are disjoint, or needs something that does. It is kept.`;
      this.log.reporter(terms.sourceOf(iri) ?? this.config.file)({
        kind: 'unsatisfiable-class',
        message,
      });
    }
  }
}

import {
  assertedStates,
  type Character,
  type Otu,
  type Remarks,
  type Specimen,
  type State,
  type Study,
} from '../../formats/nexml/study.js';
import { quote } from '../../formats/problem.js';
import { Graph } from '../../rdf/graph.js';
import { mint, sourceGraph, type MintedKind } from '../../rdf/minted.js';
import { integer } from '../../rdf/term.js';
import { cdao, dcterms, dwc, pk, ps, rdf, rdfs } from '../../rdf/vocabulary.js';
import type { Place } from '../ids/places.js';
import type { Source } from '../read/sources.js';
import type { Corpus } from './corpus.js';
import { describePublication, publicationIri } from './publications.js';
import { isComplete, reportUnloaded } from './study-problems.js';

/** One graph for each NeXML source: its character matrix, in CDAO. */
export function studyGraphs(sources: readonly Source<Study>[], corpus: Corpus): Graph[] {
  const { shared } = corpus.names.identifiers;
  const publications = sources.map(({ content }) => publicationIri(content.publication, shared));
  return sources.map((source, index) => {
    const publication = publications[index];
    // A matrix is known by its publication, so that it keeps its IRI when its file is moved.
    const isOnly =
      publication && publications.filter((other) => other === publication).length === 1;
    const matrix = mint('matrix', publication, isOnly ? undefined : source.name);
    return new StudyGraph(source, corpus, matrix).build(publication);
  });
}

class StudyGraph {
  private readonly graph: Graph;
  private readonly minted = new Set<string>();
  private readonly iris = new Map<Character | State, string>();
  private readonly phenotypes = new Map<State, string[]>();

  constructor(
    private readonly source: Source<Study>,
    private readonly corpus: Corpus,
    private readonly matrix: string,
  ) {
    this.graph = new Graph(sourceGraph(source.name));
  }

  build(publication: string | undefined): Graph {
    const { graph, matrix } = this;
    const { content: study, report } = this.source;
    const { terms, identifiers } = this.corpus.names;

    graph.add(matrix, rdf.type, cdao.Matrix);
    graph.addText(matrix, rdfs.label, this.source.name.replace(/^.*\/|(\.\w+)?(\.gz)?$/gi, ''));
    for (const curator of study.curators) graph.addText(matrix, dcterms.creator, curator);
    for (const note of study.notes) graph.addText(matrix, dcterms.description, note);
    if (publication) {
      graph.add(matrix, dcterms.source, publication);
      describePublication(graph, publication, study.publication);
    } else {
      const message = 'The file names no publication, so its annotations cannot cite one. Add it.';
      report({ kind: 'missing-publication', message });
    }

    for (const character of study.characters) this.addCharacter(character);
    for (const state of publication ? this.phenotypes.keys() : [])
      graph.add(this.iris.get(state)!, dcterms.source, publication!);
    const taxa = study.otus.map(
      ({ taxon, line, label }) =>
        taxon && terms.annotated(taxon, { ...this.place(line), user: `OTU ${quote(label)}` }),
    );
    study.otus.forEach((otu, index) => {
      const taxon = taxa[index];
      this.addOtu(otu, taxon, taxa.indexOf(taxon) === taxa.lastIndexOf(taxon));
    });
    reportUnloaded(study, (id) => terms.describeId(id, identifiers.shared), report);
    return graph;
  }

  private addCharacter(character: Character): void {
    const { graph } = this;
    const iri = this.mintUnique('character', this.matrix, character.label);
    this.iris.set(character, iri);
    graph.add(this.matrix, cdao.hasCharacter, iri);
    this.describe(iri, cdao.Character, character);
    graph.add(iri, ps.list_index, integer(character.number));
    for (const state of character.states)
      graph.add(iri, ps.may_have_state_value, this.addState(iri, state));
  }

  private addState(character: string, state: State): string {
    const { graph } = this;
    const iri = this.mintUnique('state', character, state.symbol, state.label);
    this.iris.set(state, iri);
    this.describe(iri, cdao.State, state);
    graph.addText(iri, ps.state_symbol, state.symbol);
    for (const [name] of state.fields)
      this.source.report({
        kind: 'unsupported-content',
        line: state.line,
        message: `The metadata phenokb:${name} on <state> is not loaded from a study.`,
      });

    const phenotypes = state.phenotypes.filter(isComplete).map((stated) => {
      const phenotype = this.corpus.phenotypes.resolve(stated, this.place(stated.line));
      graph.add(iri, ps.describes_phenotype, phenotype);
      // Other states share the phenotype, so the remark belongs on this state's link to it.
      if (stated.comment) {
        graph.addText(
          graph.reify(iri, ps.describes_phenotype, phenotype),
          rdfs.comment,
          stated.comment,
        );
      }
      return phenotype;
    });
    this.phenotypes.set(state, phenotypes);
    return iri;
  }

  private addOtu(otu: Otu, taxon: string | undefined, isOnlyOfTaxon: boolean): void {
    const { graph } = this;
    const iri = this.mintUnique('otu', this.matrix, otu.label);
    graph.add(this.matrix, cdao.hasTU, iri);
    this.describe(iri, cdao.TU, otu);
    graph.addText(iri, pk.matrix_name, otu.matrixName);
    if (taxon) graph.add(iri, cdao.hasExternalReference, taxon);
    for (const specimen of otu.specimens) this.addSpecimen(iri, specimen, otu.line);

    // A node for each cell would take five triples where one says the same.
    for (const [, state] of assertedStates(otu)) {
      if (!taxon || !isOnlyOfTaxon) graph.add(iri, pk.scored_as, this.iris.get(state)!);
      if (!taxon) continue;
      graph.add(taxon, ps.exhibits_state, this.iris.get(state)!);
      for (const phenotype of this.phenotypes.get(state)!)
        this.corpus.annotations.add('taxon', taxon, phenotype);
    }

    for (const { kind, character, states } of otu.cells) {
      if (kind === 'single') continue;
      const cell = this.mintUnique('cell', iri, this.iris.get(character));
      graph.add(cell, rdf.type, cdao.Cell);
      graph.add(cell, rdf.type, kind === 'uncertain' ? pk.UncertainCell : pk.PolymorphicCell);
      graph.add(cell, cdao.belongsToTU, iri);
      graph.add(cell, cdao.belongsToCharacter, this.iris.get(character)!);
      for (const state of states) graph.add(cell, cdao.hasState, this.iris.get(state)!);
    }
  }

  private addSpecimen(otu: string, specimen: Specimen, line: number): void {
    const { graph } = this;
    const { catalogNumber, comments } = specimen;
    const collection =
      specimen.collection &&
      this.corpus.names.terms.annotated(specimen.collection, this.place(line));
    const iri = this.mintUnique('specimen', otu, collection, catalogNumber);
    graph.add(otu, dwc.individualID, iri);
    graph.add(iri, rdf.type, dwc.PreservedSpecimen);
    if (collection) graph.add(iri, dwc.collectionID, collection);
    graph.addText(iri, dwc.catalogNumber, catalogNumber);
    for (const comment of comments) graph.addText(iri, rdfs.comment, comment);
  }

  private describe(iri: string, type: string, thing: Remarks & { label: string }): void {
    this.graph.add(iri, rdf.type, type);
    this.graph.addText(iri, rdfs.label, thing.label);
    for (const comment of thing.comments) this.graph.addText(iri, rdfs.comment, comment);
    for (const figure of thing.figures) this.graph.addText(iri, pk.figure, figure);
  }

  /** Two things that a file describes alike are still two things, told apart by their order. */
  private mintUnique(kind: MintedKind, ...content: (string | undefined)[]): string {
    let iri = mint(kind, ...content);
    for (let repeat = 2; this.minted.has(iri); repeat++) iri = mint(kind, ...content, repeat);
    this.minted.add(iri);
    return iri;
  }

  private place(line: number): Place {
    return { scope: this.corpus.names.identifiers.shared, report: this.source.report, line };
  }
}

import type { OntologyFormat } from '../export/formats.js';
import { ontologyText } from '../export/ontology-text.js';
import { without } from '../export/pruning.js';
import type { Graph } from '../rdf/graph.js';
import { inBestLanguage, languageOf } from '../rdf/language.js';
import { CLASS_LINKS } from '../rdf/links.js';
import { splitOboPurl, type Prefixes } from '../rdf/prefixes.js';
import { isBlank, isIri, literal, tagged, textOf, type Term } from '../rdf/term.js';
import { iao, oboInOwl, owl, rdf, rdfs, skos } from '../rdf/vocabulary.js';
import type { Editor, NewTerm, Successor } from './editor.js';

const OWL_WORDS = {
  type: owl.Class,
  label: rdfs.label,
  definition: iao.definition,
  parent: rdfs.subClassOf,
};
const SKOS_WORDS = {
  type: skos.Concept,
  label: skos.prefLabel,
  definition: skos.definition,
  parent: skos.broader,
};

/** Edits a file's triples, and writes them again in its format. */
export class RdfEditor implements Editor {
  private readonly words: Record<keyof typeof OWL_WORDS, Term>;

  constructor(
    private graph: Graph,
    private readonly format: OntologyFormat,
    private readonly prefixes: Prefixes,
  ) {
    this.words = graph.subjectsOfType(skos.Concept).length > 0 ? SKOS_WORDS : OWL_WORDS;
  }

  has(id: string): boolean {
    return [...this.graph.properties(this.iriOf(id))].length > 0;
  }

  usersOf(id: string): string[] {
    const { graph } = this;
    const iri = this.iriOf(id);
    const uses = (subject: Term): boolean =>
      [...graph.properties(subject)].some(([, objects]) =>
        objects.some((object) => graph.within(object).has(iri)),
      );
    return [...graph.subjects()]
      .filter((subject) => isIri(subject) && subject !== iri && uses(subject))
      .map((subject) => this.prefixes.contract(subject));
  }

  create({ id, name, definition, parents = [] }: NewTerm): void {
    const { graph, words } = this;
    const iri = this.iriOf(id);
    graph.add(iri, rdf.type, words.type);
    graph.addText(iri, words.label, name);
    graph.addText(iri, words.definition, definition);
    graph.addText(iri, oboInOwl.id, splitOboPurl(iri)?.join(':'));
    for (const parent of parents) graph.add(iri, words.parent, this.iriOf(parent));
  }

  /** Labels in other languages stay. */
  relabel(id: string, name: string): void {
    const { graph } = this;
    const iri = this.iriOf(id);
    const keys = [rdfs.label, skos.prefLabel].filter((key) => graph.objects(iri, key).length > 0);
    for (const key of keys.length > 0 ? keys : [this.words.label]) {
      const old = inBestLanguage(graph.objects(iri, key));
      const language = old[0] && languageOf(old[0]);
      const label = language ? tagged(name, language) : literal(name);
      graph.set(iri, key, [
        label,
        ...graph.objects(iri, key).filter((other) => !old.includes(other)),
      ]);
      for (const axiom of graph.subjectsOfType(owl.Axiom)) {
        const isOfIt =
          graph.has(axiom, owl.annotatedSource, iri) &&
          graph.has(axiom, owl.annotatedProperty, key);
        if (isOfIt && old.some((text) => graph.has(axiom, owl.annotatedTarget, text)))
          graph.set(axiom, owl.annotatedTarget, [label]);
      }
    }
  }

  remove(id: string): void {
    this.graph = without(this.graph, new Set([this.iriOf(id)]), () => true);
  }

  follow(successorOf: Successor): void {
    const { graph } = this;
    const moved = (object: Term): Term => {
      const next = isIri(object) ? successorOf(object) : undefined;
      return next ? this.iriOf(next.id) : object;
    };
    for (const [subject, properties] of graph) {
      const [owner = subject] = graph.objects(subject, owl.annotatedSource);
      if (graph.objects(owner, owl.deprecated).map(textOf).includes('true')) continue;
      const isOfLink = graph
        .objects(subject, owl.annotatedProperty)
        .some((key) => CLASS_LINKS.has(key));
      for (const [predicate, objects] of properties) {
        const isLink =
          CLASS_LINKS.has(predicate) ||
          predicate === skos.broader ||
          (isBlank(subject) && predicate === rdf.first);
        if (isLink || (isOfLink && predicate === owl.annotatedTarget))
          graph.set(subject, predicate, objects.map(moved));
      }
    }
  }

  async text(): Promise<string> {
    let text = '';
    for await (const piece of ontologyText(
      this.graph,
      Object.fromEntries(this.prefixes.namespaces),
      { format: this.format },
    ).pieces)
      text += piece;
    return text;
  }

  private iriOf(id: string): Term {
    return this.prefixes.expand(id) ?? id;
  }
}

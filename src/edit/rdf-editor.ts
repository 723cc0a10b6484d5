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

const LOGICAL = new Set([...CLASS_LINKS, rdf.type, rdf.first, skos.broader, skos.narrower]);

/** Edits a file's triples, and writes them again in its format. */
export class RdfEditor implements Editor {
  private readonly words: Record<keyof typeof OWL_WORDS, Term>;

  constructor(
    private graph: Graph,
    private readonly format: OntologyFormat,
    private readonly prefixes: Prefixes,
    /** The language of new texts. */
    private readonly language?: string,
  ) {
    this.words = graph.subjectsOfType(skos.Concept).length > 0 ? SKOS_WORDS : OWL_WORDS;
  }

  has(id: string): boolean {
    return [...this.graph.properties(this.iriOf(id))].length > 0;
  }

  ownerOf(id: string): string | undefined {
    const iri = this.iriOf(id);
    const owner = [...this.graph.subjects()].find((subject) =>
      this.graph
        .objects(subject, oboInOwl.hasAlternativeId)
        .some((other) => this.iriOf(textOf(other)) === iri),
    );
    return owner && this.prefixes.contract(owner);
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
    graph.add(iri, words.label, textIn(this.language, name));
    if (definition) graph.add(iri, words.definition, textIn(this.language, definition));
    const schemes = graph.subjectsOfType(skos.ConceptScheme);
    if (words === OWL_WORDS) graph.addText(iri, oboInOwl.id, splitOboPurl(iri)?.join(':'));
    else if (schemes.length === 1) graph.add(iri, skos.inScheme, schemes[0]!);
    for (const parent of parents) graph.add(iri, words.parent, this.iriOf(parent));
  }

  /** Labels in other languages stay. */
  relabel(id: string, name: string): void {
    const { graph } = this;
    const iri = this.iriOf(id);
    const keys = [rdfs.label, skos.prefLabel].filter((key) => graph.objects(iri, key).length > 0);
    for (const key of keys.length > 0 ? keys : [this.words.label]) {
      const old = inBestLanguage(graph.objects(iri, key), this.language).filter(
        (text) => !this.language || mainPart(languageOf(text) ?? 'en') === mainPart(this.language),
      );
      const label = textIn(old[0] ? languageOf(old[0]) : this.language, name);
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
    const ownerOf = (subject: Term): Term =>
      graph.objects(subject, owl.annotatedSource)[0] ?? subject;
    const obsolete = [...graph.subjects()].filter((subject) =>
      graph.objects(ownerOf(subject), owl.deprecated).map(textOf).includes('true'),
    );
    const kept = new Set(obsolete);
    for (const subject of obsolete) {
      for (const [, objects] of graph.properties(subject))
        for (const node of objects.flatMap((object) => [...graph.within(object)]))
          if (isBlank(node)) kept.add(node);
    }
    for (const [subject, properties] of graph) {
      if (kept.has(subject)) continue;
      for (const [predicate, objects] of properties) {
        const [stated] =
          predicate === owl.annotatedTarget
            ? graph.objects(subject, owl.annotatedProperty)
            : [predicate];
        if (!LOGICAL.has(stated!)) continue;
        const child = stated === this.words.parent ? ownerOf(subject) : undefined;
        const moved = (object: Term): Term => {
          const next = isIri(object) ? successorOf(object, child) : undefined;
          return next ? this.iriOf(next.id) : object;
        };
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

function textIn(language: string | undefined, text: string): Term {
  return language ? tagged(text, language) : literal(text);
}

function mainPart(language: string): string {
  return language.split('-')[0]!;
}

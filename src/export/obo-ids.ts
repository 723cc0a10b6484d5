import { compareText, entry } from '../platform/collections.js';
import type { Graph } from '../rdf/graph.js';
import { inBestLanguage } from '../rdf/language.js';
import { Prefixes, prefixOf, splitOboPurl } from '../rdf/prefixes.js';
import { isIri, textOf, type Term } from '../rdf/term.js';
import { OBO, oboInOwl, owl, rdf, rdfs } from '../rdf/vocabulary.js';

/** Every reader of OBO knows these without an idspace. */
const UNDERSTOOD = ['rdf', 'rdfs', 'owl', 'xsd', 'oboInOwl', 'OBO_REL'];

/** The ids under which one ontology's IRIs are written in OBO. */
export class OboIds {
  readonly ontology: Term;
  /** The header's `ontology`. */
  readonly name: string;
  /** The prefixes that ids have been given and that the ontology does not declare. */
  readonly undeclared = new Map<string, string>();
  private readonly own: Prefixes;
  private readonly all: Prefixes;
  private readonly ids = new Map<Term, string>();
  private readonly iris = new Map<string, Term>();

  /** `prefixes` are the knowledge base's. The ontology's own outrank them. */
  constructor(
    private readonly graph: Graph,
    prefixes: Readonly<Record<string, string>>,
  ) {
    const ontologies = graph.subjectsOfType(owl.Ontology);
    this.ontology = ontologies.find(isIri) ?? ontologies[0] ?? '_:ontology';
    const short = this.ontology.startsWith(OBO)
      ? /^(.+)\.(owl|json)$/.exec(this.ontology.slice(OBO.length))
      : null;
    this.name = short?.[1] ?? (isIri(this.ontology) ? this.ontology : 'ontology');

    const declared = graph
      .objects(this.ontology, oboInOwl.idspace)
      .map((text) => textOf(text).split(' '));
    const own = new Map([
      ...UNDERSTOOD.map((prefix) => [prefix, prefixes[prefix]!] as const),
      ...declared.map(([prefix = '', namespace = '']) => [prefix, namespace] as const),
    ]);
    const others = Object.entries(prefixes).filter(
      ([, namespace]) => ![...own.values()].includes(namespace),
    );
    this.own = new Prefixes(own);
    this.all = new Prefixes([...others, ...own]);
  }

  /** The id of a term or a relation. */
  of(iri: Term): string {
    return entry(this.ids, iri, () => {
      const id = this.spellings(iri)[0] ?? this.contract(iri, this.all);
      const prefix = prefixOf(id);
      const namespace = this.all.namespaces.get(prefix ?? '');
      if (namespace && !this.own.namespaces.has(prefix!) && namespace !== `${OBO}${prefix}_`)
        this.undeclared.set(prefix!, namespace);
      this.iris.set(id, iri);
      return id;
    });
  }

  /** The id of a mere value, such as a web page, which is not worth a new prefix. */
  value(iri: Term): string {
    const id = this.curie(iri);
    return id === iri && this.graph.objects(iri, rdf.type).length > 0 ? this.of(iri) : id;
  }

  /** An id by the ontology's own prefixes alone. */
  curie(iri: Term): string {
    const id = this.contract(iri, this.own);
    this.iris.set(id, iri);
    return id;
  }

  /** The ids that the ontology itself wrote for an IRI, the usual one first. */
  spellings(iri: Term): string[] {
    const { graph } = this;
    const ids = graph.objects(iri, oboInOwl.id);
    // With no stanza to give the xref, a shorthand would name another property.
    const isWritten = ids.length > 0 || graph.objects(iri, rdf.type).length === 0;
    const all = [...ids, ...(isWritten ? graph.objects(iri, oboInOwl.shorthand) : [])];
    return [...new Set(all.map(textOf))].sort(compareText);
  }

  /** The IRI of an id that has been given out. */
  iri(id: string): Term {
    return this.iris.get(id) ?? this.all.expand(id) ?? id;
  }

  nameOf(id: string): string | undefined {
    const iri = this.iris.get(id);
    return iri && inBestLanguage(this.graph.objects(iri, rdfs.label)).map(textOf)[0];
  }

  private contract(iri: Term, prefixes: Prefixes): string {
    for (const name of [this.name, this.name.split('/')[0]]) {
      const bare = iri.startsWith(`${OBO}${name}#`) ? iri.slice(`${OBO}${name}#`.length) : '';
      if (/^[\w.-]+$/.test(bare)) return bare;
    }
    // An address such as obo/valid_for_gocam only looks like an id.
    const [prefix, local = ''] = splitOboPurl(iri) ?? [];
    const isId =
      prefix === undefined ||
      /^\d+$/.test(local) ||
      (!prefix.includes('_') && this.all.namespaces.has(prefix));
    return isId && (prefix !== undefined || !iri.startsWith(OBO)) ? prefixes.contract(iri) : iri;
  }
}

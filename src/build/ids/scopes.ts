import { basename } from 'node:path';
import { valueOf, type OboDocument } from '../../formats/obo/reader.js';
import { quote } from '../../formats/problem.js';
import type { RdfOntology } from '../../formats/rdf/outline.js';
import { isFullIri, safeIri } from '../../rdf/iri.js';
import { Prefixes, STANDARD_PREFIXES, prefixOf, splitOboPurl } from '../../rdf/prefixes.js';
import { OBO, rdf } from '../../rdf/vocabulary.js';
import type { Ontology, Source } from '../read/sources.js';

/** How one file's ids become IRIs. */
export interface Scope {
  /** The ontology's short name. The bare names of both `pato` and `pato/pato-base` are PATO's. */
  readonly ontology: string;
  iri(id: string): string;
  /** The same, for an id that is only looked up, so that its prefix does not count as used. */
  peek(id: string): string;
  /** The CURIE of an IRI, or the IRI itself. */
  contract(iri: string): string;
}

/** The id prefixes of all sources. An `idspace` in any file holds in the others too. */
export class Identifiers {
  private readonly namespaces = new Map(Object.entries(STANDARD_PREFIXES));
  private readonly used = new Set<string>();
  private readonly scopes = new Map<Source<OboDocument>, Scope>();

  /** The scope of the files that are not ontologies, and of the configuration. */
  readonly shared: Scope;

  /** `configured` outranks the prefixes that any file declares. */
  constructor(
    ontologies: readonly Source<Ontology>[],
    configured: Readonly<Record<string, string>>,
  ) {
    for (const [prefix, namespace] of Object.entries(configured))
      this.namespaces.set(prefix, safeIri(namespace));
    const declared = ontologies.map((source) => this.declare(source));
    for (const { content } of ontologies) if ('rdf' in content) this.adopt(content.rdf.prefixes);
    ontologies.forEach((source, index) => {
      const name = ontologyName(source);
      this.scopes.set(
        source,
        'rdf' in source.content
          ? this.rdfScope(name, source.content)
          : this.scope(name, declared[index]),
      );
    });
    this.shared = this.scope('phenokb');
  }

  scopeOf(source: Source<OboDocument>): Scope {
    return this.scopes.get(source)!;
  }

  /** The standard prefixes, the declared ones, and the OBO prefixes that ids have had so far. */
  prefixes(): Prefixes {
    const purls = [...this.used].sort().map((prefix) => [prefix, `${OBO}${prefix}_`] as const);
    return new Prefixes([...purls, ...this.namespaces]);
  }

  private declare({ content, report }: Source<OboDocument>): Map<string, string> {
    const own = new Map<string, string>();
    for (const { values, line } of content.header.filter(({ tag }) => tag === 'idspace')) {
      const [prefix = '', namespace = ''] = values.map((value) => value.text);
      if (prefixOf(`${prefix}:1`) !== prefix || !isFullIri(namespace)) {
        const message = 'This idspace has no effect: the form is "idspace: PREFIX IRI".';
        report({ kind: 'bad-value', line, message });
        continue;
      }
      own.set(prefix, safeIri(namespace));
      const earlier = this.namespaces.get(prefix);
      if (earlier === undefined) this.namespaces.set(prefix, own.get(prefix)!);
      else if (earlier !== own.get(prefix)) {
        const message = `The prefix ${quote(prefix)} means ${namespace} only in this file. Elsewhere, and in requests, it means ${earlier}.`;
        report({ kind: 'untidy-clause', line, message });
      }
    }
    return own;
  }

  /** RDF means nothing by its prefixes, so one that is taken, or that OBO's might be, is passed over. */
  private adopt(prefixes: ReadonlyMap<string, string>): void {
    const taken = new Set(this.namespaces.values());
    for (const [prefix, namespace] of prefixes) {
      if (this.namespaces.has(prefix) || taken.has(namespace) || namespace.startsWith(OBO))
        continue;
      if (
        prefixOf(`${prefix}:1`) === prefix &&
        isFullIri(namespace) &&
        !/^(xml|ns\d+)$/.test(prefix)
      )
        this.namespaces.set(prefix, safeIri(namespace));
    }
  }

  private rdfScope(ontology: string, { rdf: { graph } }: RdfOntology): Scope {
    const scope = this.scope(ontology);
    // An IRI such as tag:example.org,2020:x looks like a CURIE.
    return {
      ...scope,
      iri: (id) => (!isFullIri(id) && graph.objects(id, rdf.type).length > 0 ? id : scope.iri(id)),
    };
  }

  private scope(ontology: string, own = new Map<string, string>()): Scope {
    const prefixes = new Prefixes([...this.namespaces, ...own]);
    const known = new Map<string, string>();
    const peek = (id: string): string =>
      prefixes.expand(id) ?? safeIri(`${OBO}${ontology.split('/')[0]}#${id}`);
    const iri = (id: string): string => {
      let found = known.get(id);
      if (found === undefined) {
        found = peek(id);
        known.set(id, found);
        const prefix = prefixOf(id) ?? (/_\d+$/.test(id) ? splitOboPurl(id)?.[0] : undefined);
        if (prefix !== undefined) this.used.add(prefix);
      }
      return found;
    };
    return { ontology, iri, peek, contract: (full) => prefixes.contract(full) };
  }
}

/** The header's `ontology`, or for the many older files that have none, the file's name. */
export function ontologyName({ name, content }: Source<OboDocument>): string {
  const stated = valueOf(content.header, 'ontology');
  return shortName(
    stated && prefixOf(stated) === undefined && !isFullIri(stated) ? OBO + stated : stated || name,
  );
}

/** `tao` for `tao.obo.gz`, and for `http://purl.obolibrary.org/obo/tao.owl`. */
export function shortName(reference: string): string {
  const name = reference.startsWith(OBO)
    ? reference.slice(OBO.length)
    : basename(reference.replace(/#$/, ''));
  return name.replace(/(\.(obo|owl|txt|rdf|ttl|nt|xml|json|jsonld))?(\.gz)?$/i, '').toLowerCase();
}

import { basename } from 'node:path';
import { valueOf, type OboDocument } from '../formats/obo/reader.js';
import { quote } from '../formats/problem.js';
import { isFullIri, safeIri } from '../rdf/iri.js';
import { Prefixes, STANDARD_PREFIXES, prefixOf } from '../rdf/prefixes.js';
import { OBO } from '../rdf/vocabulary.js';
import type { Source } from './sources.js';

/** How one file's ids become IRIs. */
export interface Scope {
  /** The short name of the ontology that the file's bare names belong to, such as `tao`. */
  readonly ontology: string;
  iri(id: string): string;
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

  constructor(ontologies: readonly Source<OboDocument>[]) {
    const declared = ontologies.map((source) => this.declare(source));
    ontologies.forEach((source, index) => {
      this.scopes.set(source, this.scope(ontologyName(source), declared[index]));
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

  private scope(ontology: string, own = new Map<string, string>()): Scope {
    const prefixes = new Prefixes([...this.namespaces, ...own]);
    const known = new Map<string, string>();
    const iri = (id: string): string => {
      let found = known.get(id);
      if (found === undefined) {
        found = prefixes.expand(id) ?? safeIri(`${OBO}${ontology}#${id}`);
        known.set(id, found);
        const prefix = prefixOf(id);
        if (prefix !== undefined) this.used.add(prefix);
      }
      return found;
    };
    return { ontology, iri, contract: (full) => prefixes.contract(full) };
  }
}

/** The header's `ontology`, or for the many older files that have none, the file's name. */
export function ontologyName({ name, content }: Source<OboDocument>): string {
  return shortName(valueOf(content.header, 'ontology') || name);
}

/** `tao` for `tao.obo.gz`, and for `http://purl.obolibrary.org/obo/tao.owl`. */
export function shortName(reference: string): string {
  const name = reference.startsWith(OBO) ? reference.slice(OBO.length) : basename(reference);
  return name.replace(/(\.(obo|owl|txt))?(\.gz)?$/i, '').toLowerCase();
}

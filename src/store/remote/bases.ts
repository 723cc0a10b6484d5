import { LRUCache } from 'lru-cache';
import { batchesOf } from '../../platform/collections.js';
import { MINTED_PREFIXES } from '../../rdf/minted.js';
import type { Term } from '../../rdf/term.js';
import { pk } from '../../rdf/vocabulary.js';
import type { Row } from '../store.js';

const IDS = `(${Object.values(MINTED_PREFIXES).join('|')})`;

/** Paths that no source is likely to use. SPARQL's REGEX reads these too. */
const HASHED = `${IDS}[0-9a-f]{16}`;
const OWN = `${HASHED}|graph/(inferred|build|statements|vocabulary|source/.+)|vocab|${Object.values(pk).join('|')}`;
const IS_OWN = new RegExp(`^(${OWN})$`);

/** Paths that either may use. A source's `GENE:7` is minted, and its `<base>id/gene/7` is not. */
const IS_DOUBTFUL = new RegExp(`^(${IDS}|vocab#|ontologies/)`);

/** For an IRI that a query makes as it runs, of which the engine cannot be asked beforehand. */
export const LIKELY_MINTED = `^(${OWN}|ontologies/[a-z0-9-]+)$`;

const IRIS_A_QUERY = 200;
const MOST_KNOWN = 100_000;

/**
 * An engine holds what phenokb minted under a base of its own, and every other IRI as it is,
 * even one that starts with the server's base.
 */
export class Bases {
  private readonly known = new LRUCache<Term, Term>({ max: MOST_KNOWN });

  constructor(
    readonly base: string,
    readonly heldBase: string,
    /** Gives the engine's rows as they are. */
    private readonly select: (query: string) => Promise<Row[]>,
  ) {}

  /** Gives the engine's form of each of these IRIs. */
  async holding(iris: Iterable<Term>): Promise<(iri: Term) => Term> {
    const found = new Map<Term, Term>();
    const unknown = new Set<Term>();
    for (const iri of iris) {
      const path = iri.startsWith(this.base) ? iri.slice(this.base.length) : '';
      if (IS_OWN.test(path)) found.set(iri, this.moved(iri));
      else if (this.known.has(iri)) found.set(iri, this.known.get(iri)!);
      else if (IS_DOUBTFUL.test(path)) unknown.add(iri);
    }
    for (const some of batchesOf([...unknown], IRIS_A_QUERY)) {
      const used = await this.used(some.flatMap((iri) => [iri, this.moved(iri)]));
      for (const iri of some) {
        const form = used.has(iri) && !used.has(this.moved(iri)) ? iri : this.moved(iri);
        found.set(iri, form);
        this.known.set(iri, form);
      }
    }
    return (iri) => found.get(iri) ?? iri;
  }

  /** The held base has a snapshot's random name in it, so no source's text can have it. */
  shown(text: string): string {
    const { base, heldBase } = this;
    // Some engines write a slash in JSON with a backslash before it.
    return text.replaceAll(heldBase, base).replaceAll(heldBase.replaceAll('/', '\\/'), base);
  }

  /** An IRI in the engine's JSON that a source wrote in full, and that is also one of phenokb's own. */
  twinIn(json: string): Term | undefined {
    if (!json.includes(this.base)) return undefined;
    for (const [, iri = ''] of json.matchAll(/"uri"\s*,\s*"value"\s*:\s*"([^"]*)"/g))
      if (iri.startsWith(this.base) && IS_OWN.test(iri.slice(this.base.length))) return iri;
    return undefined;
  }

  private moved(iri: Term): Term {
    return this.heldBase + iri.slice(this.base.length);
  }

  private async used(iris: readonly Term[]): Promise<Set<Term | undefined>> {
    const values = `VALUES ?iri { ${iris.map((iri) => `<${iri}>`).join(' ')} }`;
    const branches = ['?iri ?p ?o', '?s ?iri ?o', '?s ?p ?iri'].map(
      (triple) => `{ ${values} ${triple} }`,
    );
    const rows = await this.select(`SELECT DISTINCT ?iri WHERE { ${branches.join(' UNION ')} }`);
    return new Set(rows.map(({ iri }) => iri));
  }
}

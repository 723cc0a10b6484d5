import { compareText, entry } from '../platform/collections.js';
import { each, type Work } from '../platform/turns.js';
import { inBestLanguage, languageOf } from '../rdf/language.js';
import { isIri, isLiteral, parseLiteral, textOf, type Term } from '../rdf/term.js';
import { NAMESPACES, xsd } from '../rdf/vocabulary.js';
import type { Addresses } from './addresses.js';
import { ALIASED, type Context } from './context.js';
import type { Entry } from './entry.js';
import type { JsonObject } from './json.js';
import type { Lexicon } from './lexicon.js';

const NUMBERS = new Set(
  ['integer', 'decimal', 'double', 'float', 'int', 'long', 'nonNegativeInteger'].map(
    (name) => NAMESPACES.xsd + name,
  ),
);

const CLASSES: Partial<Record<string, string>> = {
  taxon: 'dwc:Taxon',
  gene: 'obo:SO_0000704',
  genotype: 'obo:SO_0001027',
  publication: 'dcterms:BibliographicResource',
  disease: 'pk:Disease',
  article: 'pk:Article',
};

/** How RDF terms are shown in JSON, and in what order. */
export class TermValues {
  private readonly nodes = new WeakMap<Entry, JsonObject>();

  constructor(
    private readonly lexicon: Lexicon,
    private readonly context: Context,
    readonly addresses: Addresses,
    /** The language to choose, where a text comes in several. */
    readonly language?: string,
  ) {}

  inLanguage(language: string | undefined): TermValues {
    return language === undefined
      ? this
      : new TermValues(this.lexicon, this.context, this.addresses, language);
  }

  /** An IRI's CURIE, or a literal's text, number or truth. */
  plain(term: Term): string | number | boolean {
    if (!isLiteral(term)) return this.context.compact(term);
    const { text, datatype = '' } = parseLiteral(term);
    if (datatype === xsd.boolean && /^(true|false)$/.test(text)) return text === 'true';
    const number = NUMBERS.has(datatype) && text.trim() !== '' ? Number(text) : NaN;
    // A larger JSON number would lose digits, and jsonld.js reads one such as 1e-7 as 0.
    return Math.abs(number) <= Number.MAX_SAFE_INTEGER && !String(number).includes('e')
      ? number
      : text;
  }

  /** `{id, name}`. A term with no label has its id for a name, and mere text has no id. */
  node(term: Term): JsonObject {
    const known = this.lexicon.get(term);
    if (known)
      return entry(this.nodes, known, () => this.named(term, known.id, this.nameOf(known)));
    if (!isIri(term)) return { name: String(this.plain(term)) };
    const id = this.context.prefixes.contract(term);
    return this.named(term, id, id);
  }

  /** A data object: `{id, label, type, url}`. Its `id` is always a CURIE of its IRI, or the IRI. */
  object(term: Term, type = this.addresses.typeOf(term)): JsonObject {
    if (!isIri(term)) return { label: String(this.plain(term)) };
    const [known, id] = [this.lexicon.get(term), this.context.compact(term)];
    const object = {
      id,
      label: known ? this.nameOf(known) : id,
      type,
      url: this.addresses.urlOf(term, type),
    };
    return CLASSES[type] ? { ...object, '@type': CLASSES[type] } : object;
  }

  /** The term that an IRI or the text of an id names, if there is one. */
  known(term: Term): JsonObject | undefined {
    const found = this.lexicon.find(textOf(term));
    return found && this.node(found.iri);
  }

  /** Unbound first, then terms by name, then numbers by size and other text by its characters. */
  compare(a: Term | undefined, b: Term | undefined): number {
    return this.compareRanks(this.rankOf(a), this.rankOf(b));
  }

  /** In that order, by each of their terms in turn. A term is looked up once, not at every comparison. */
  *sorted<T>(items: readonly T[], termsOf: (item: T) => (Term | undefined)[]): Work<T[]> {
    const ranked: { item: T; ranks: (number | Term)[] }[] = [];
    yield* each(items, (item) =>
      ranked.push({ item, ranks: termsOf(item).map((term) => this.rankOf(term)) }),
    );
    ranked.sort(({ ranks: a }, { ranks: b }) => {
      for (let at = 0; at < a.length; at++)
        if (a[at] !== b[at]) return this.compareRanks(a[at]!, b[at]!);
      return 0;
    });
    return ranked.map(({ item }) => item);
  }

  /** Its place by name, or the term itself if it has no name. */
  private rankOf(term: Term | undefined): number | Term {
    return term === undefined ? -1 : (this.lexicon.get(term)?.position ?? term);
  }

  private compareRanks(a: number | Term, b: number | Term): number {
    if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
    if (typeof b === 'number') return 1;
    const [x, y] = [this.plain(a), this.plain(b)];
    if (typeof x === 'number' && typeof y === 'number') return x - y || compareText(a, b);
    return (
      compareText(typeof x, typeof y) || compareText(String(x), String(y)) || compareText(a, b)
    );
  }

  private nameOf({ name, labels }: Entry): string {
    const [best] = this.language === undefined ? [] : inBestLanguage(labels, this.language);
    const isWanted =
      best !== undefined && languageOf(best)?.split('-')[0] === this.language!.split('-')[0];
    return isWanted ? textOf(best) : name;
  }

  private named(iri: string, id: string, name: string): JsonObject {
    return this.context.expand(id) === iri ? { id, name } : { id, name, iri, '@type': ALIASED };
  }
}

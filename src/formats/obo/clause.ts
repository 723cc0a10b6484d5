import { BrokenFileError, quote, type Report } from '../problem.js';

export type OboQualifier = readonly [name: string, value: string];

export interface Xref {
  readonly id: string;
  readonly description?: string;
  readonly qualifiers: readonly OboQualifier[];
}

export interface Value {
  readonly text: string;
  readonly quoted: boolean;
}

/** One `tag: value` line, with its escapes undone and its comment dropped. */
export interface Clause {
  readonly tag: string;
  readonly line: number;
  /** Free text is one value, and so is an xref's id; other tags have one for each word or string. */
  readonly values: readonly Value[];
  /** The list in square brackets. */
  readonly xrefs: readonly Xref[];
  /** The list in braces. */
  readonly qualifiers: readonly OboQualifier[];
}

const XREF_TAGS = new Set(['xref', 'xref_analog', 'xref_unk', 'xref_unknown']);

export const CITING_TAGS = new Set([
  'def',
  'synonym',
  'exact_synonym',
  'narrow_synonym',
  'broad_synonym',
  'related_synonym',
  'expand_assertion_to',
  'expand_expression_to',
]);

export const WORD_TAGS = new Set([
  'subsetdef',
  'synonymtypedef',
  'idspace',
  'property_value',
  'relationship',
  'intersection_of',
  'holds_over_chain',
  'equivalent_to_chain',
]);

/** Tags that hold only ids or a flag, so that a "!" can be nothing but the start of a comment. */
export const ID_TAGS = new Set([
  'id',
  'alt_id',
  'subset',
  'is_a',
  'relationship',
  'intersection_of',
  'union_of',
  'equivalent_to',
  'disjoint_from',
  'replaced_by',
  'consider',
  'is_obsolete',
  'instance_of',
  'domain',
  'range',
  'inverse_of',
  'transitive_over',
  'holds_over_chain',
  'equivalent_to_chain',
]);

// Text pasted from a web page or a word processor brings no-break spaces with it.
const BLANKS = ' \t\u00a0';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', W: ' ' };

const QUALIFIER_NAME = /([^\s=,{}"]+)\s*=\s*/y;

/** A clause of unquoted words that is on no line of any file. */
export function clauseOf(tag: string, ...words: string[]): Clause {
  return {
    tag,
    line: 0,
    values: words.map((text) => ({ text, quoted: false })),
    xrefs: [],
    qualifiers: [],
  };
}

export function parseClause(text: string, line: number, report: Report): Clause {
  const colon = text.indexOf(':');
  const tag = text.slice(0, Math.max(colon, 0)).trim();
  if (!/^[\w.-]+$/.test(tag)) {
    throw new BrokenFileError(
      `Expected "tag: value" or a stanza such as [Term], but found ${quote(text)}.`,
      line,
    );
  }
  return new ClauseParser(tag, text.slice(colon + 1), line, report).parse();
}

function unescape(text: string): string {
  return text.includes('\\') ? text.replace(/\\(.)/gs, (_, c: string) => ESCAPES[c] ?? c) : text;
}

/** Where the next unescaped stop is. A regular expression would overflow its stack on long text. */
function nextOf(stops: string, text: string, from: number): number {
  let at = from;
  while (at < text.length && !stops.includes(text[at]!)) at += text[at] === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}

class ClauseParser {
  private at = 0;

  constructor(
    private readonly tag: string,
    private readonly text: string,
    private readonly line: number,
    private readonly report: Report,
  ) {}

  parse(): Clause {
    const { tag, line } = this;
    const values = this.values();
    const xrefs = CITING_TAGS.has(tag) && this.peek() === '[' ? this.xrefList() : [];
    const qualifiers = this.qualifiers() ?? [];
    if (!this.isAtOneOf('!')) {
      const rest = quote(this.text.slice(this.at));
      this.report({
        kind: 'bad-value',
        line,
        message: `The text ${rest} after the ${tag} is not loaded.`,
      });
    }
    return { tag, line, values, xrefs, qualifiers };
  }

  private values(): Value[] {
    const cites = CITING_TAGS.has(this.tag);
    if (cites && this.peek() !== '"') {
      const message = `The text of a ${this.tag} should be in double quotes.`;
      this.report({ kind: 'untidy-clause', line: this.line, message });
      return [{ text: this.bare('['), quoted: true }];
    }
    if (cites || WORD_TAGS.has(this.tag)) {
      const values: Value[] = [];
      while (!this.atEnd() && !(cites && this.peek() === '[')) {
        const quoted = this.peek() === '"';
        values.push({
          text: quoted ? this.string() : this.bare(cites ? `${BLANKS}[` : BLANKS),
          quoted,
        });
      }
      return values;
    }
    if (!XREF_TAGS.has(this.tag)) return [{ text: this.bare(''), quoted: false }];
    const id = { text: this.xrefId('"'), quoted: false };
    return this.peek() === '"' ? [id, { text: this.string(), quoted: true }] : [id];
  }

  private xrefList(): Xref[] {
    const xrefs: Xref[] = [];
    do {
      this.at++;
      const id = this.xrefId('",]');
      const description = this.peek() === '"' ? this.string() : undefined;
      const qualifiers = this.qualifiers() ?? [];
      if (id !== '') xrefs.push({ id, description, qualifiers });
      else if (description !== undefined || qualifiers.length > 0) {
        const message = 'An xref with no id is not loaded.';
        this.report({ kind: 'bad-value', line: this.line, message });
      }
    } while (this.peek() === ',');
    if (this.peek() === ']') this.at++;
    else
      this.report({ kind: 'bad-xref', line: this.line, message: 'A list of xrefs lacks its "]".' });
    return xrefs;
  }

  private xrefId(stops: string): string {
    this.peek();
    const start = this.at;
    const id = this.bare(stops);
    if (/[^\\]\s\S/.test(this.text.slice(start, this.at))) {
      const message = `The xref ${quote(id)} has a space in it. It is kept as written.`;
      this.report({ kind: 'bad-xref', line: this.line, message });
    }
    return id;
  }

  /** Unquoted text, up to one of `stops`, the qualifiers or the comment. */
  private bare(stops: string): string {
    const { text } = this;
    this.peek();
    const start = this.at;
    let end = start;
    while (this.at < text.length) {
      const character = text[this.at]!;
      if (stops.includes(character)) break;
      // The standard lets a comment start anywhere, but "wow!" in a comment tag is surely text.
      if (character === '!' && (this.at === start || this.at > end || ID_TAGS.has(this.tag))) break;
      if (character === '{' && this.atQualifiers(stops)) break;
      this.at += character === '\\' ? 2 : 1;
      if (!BLANKS.includes(character)) end = this.at;
    }
    return unescape(text.slice(start, end));
  }

  private string(): string {
    const text = this.closedString();
    if (text === undefined) {
      throw new BrokenFileError(
        `The quoted text of this ${this.tag} has no closing quote.`,
        this.line,
      );
    }
    return text;
  }

  private closedString(): string | undefined {
    const start = this.at + 1;
    const end = nextOf('"', this.text, start);
    if (end === this.text.length) return undefined;
    this.at = end + 1;
    return unescape(this.text.slice(start, end));
  }

  private qualifierValue(): string | undefined {
    if (this.peek() === '"') return this.closedString();
    const start = this.at;
    this.at = nextOf(',{}"', this.text, start);
    return unescape(this.text.slice(start, this.at).trim());
  }

  /** Takes `{name=value, …}`, or leaves everything as it was if that is not what comes next. */
  private qualifiers(): OboQualifier[] | undefined {
    if (this.peek() !== '{') return undefined;
    const start = this.at;
    const qualifiers: OboQualifier[] = [];
    do {
      this.at++;
      this.peek();
      QUALIFIER_NAME.lastIndex = this.at;
      const name = QUALIFIER_NAME.exec(this.text)?.[1];
      if (name === undefined) break;
      this.at = QUALIFIER_NAME.lastIndex;
      const value = this.qualifierValue();
      if (value === undefined) break;
      qualifiers.push([name, value]);
    } while (this.peek() === ',');
    const isClosed = this.peek() === '}';
    this.at = isClosed ? this.at + 1 : start;
    return isClosed ? qualifiers : undefined;
  }

  /** Braces in the middle of free text, as in "set {a=1} of", are part of the text. */
  private atQualifiers(stops = ''): boolean {
    const start = this.at;
    const found =
      this.qualifiers() !== undefined && this.isAtOneOf(stops.includes(',') ? '!,]' : '!');
    this.at = start;
    return found;
  }

  private isAtOneOf(marks: string): boolean {
    return this.peek() === '' || marks.includes(this.peek());
  }

  private atEnd(): boolean {
    return this.isAtOneOf('!') || this.atQualifiers();
  }

  /** The next character that is not a blank, or '' at the end. */
  private peek(): string {
    while (this.at < this.text.length && BLANKS.includes(this.text[this.at]!)) this.at++;
    return this.text[this.at] ?? '';
  }
}

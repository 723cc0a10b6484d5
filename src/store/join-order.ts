import { outsideText } from '../rdf/sparql-text.js';

/** Strings, IRIs and comments are tokens too, since `outsideText` matches them first. */
const TOKEN = outsideText(/[{}();,]|\.(?=\s|$|\})|(?:[^\s{}();,.<"#]|\.(?=\w))+|</);

/** Running a group that has one of these once for each row could change what it means. */
const OWN_SCOPE = /\b(?:SELECT|BIND|VALUES|MINUS|OPTIONAL|FILTER)\b/;

const OPAQUE = /"(?:[^"\\]|\\.)*"|<[^<>\s]*>/g;

/**
 * Makes Oxigraph join a named query's patterns in the order that they are written, looking each up
 * for the rows so far. Its own planner has no statistics, and so may scan every annotation to find
 * a few. This reads only as much SPARQL as named queries are written in.
 */
export function inWrittenOrder(query: string): string {
  return new Rewriting(query).upTo(/^$/);
}

/** Oxigraph finds nothing to hash on in a LATERAL, and would try every pair of rows. */
function hashable(pattern: string): string {
  return pattern.includes(' LATERAL { ') ? `{ SELECT * { ${pattern} } }` : pattern;
}

class Rewriting {
  private readonly tokens: string[] = [];
  /** Whether each has no blank before it, as the parts of a path or of a typed literal have not. */
  private readonly isJoined: boolean[] = [];
  private at = 0;

  constructor(query: string) {
    let end = 0;
    for (const { 0: text, index } of query.matchAll(TOKEN)) {
      if (text.startsWith('#')) continue;
      // Oxigraph's REDUCED drops only a repeat that comes next.
      this.tokens.push(text === 'REDUCED' ? 'DISTINCT' : text);
      this.isJoined.push(index === end);
      end = index + text.length;
    }
  }

  /** The text up to a token that matches `end`, outside any brackets. Groups in it are rewritten. */
  upTo(end: RegExp): string {
    let text = '';
    for (let depth = 0; this.next !== '' && (depth > 0 || !end.test(this.next));) {
      depth += Number(this.next === '(') - Number(this.next === ')');
      text +=
        (this.isJoined[this.at] ? '' : ' ') + (this.next === '{' ? this.group() : this.take());
    }
    return text;
  }

  private get next(): string {
    return this.tokens[this.at] ?? '';
  }

  private take(): string {
    if (this.next === '') throw new Error('The query ends too soon.');
    return this.tokens[this.at++]!;
  }

  private group(): string {
    this.take();
    let text = this.next === 'SELECT' ? this.upTo(/^\}$/) : '';
    let filters = '';
    const join = (pattern: string): void => {
      if (text === '') text = pattern;
      else if (!OWN_SCOPE.test(pattern.replace(OPAQUE, ''))) text += ` LATERAL { ${pattern} }`;
      else text = `${hashable(text)} ${hashable(pattern)}`;
    };
    while (this.next !== '}') {
      if (this.next === '.') this.take();
      else if (this.next === 'FILTER') filters += ` ${this.clause()}`;
      else if (/^(?:OPTIONAL|MINUS|BIND)$/.test(this.next)) text += ` ${this.clause()}`;
      else if (this.next === 'VALUES') join(this.values());
      else if (this.next === 'GRAPH') join(this.clause());
      else if (this.next === '{') join(this.union());
      else this.triples().forEach(join);
    }
    return `{ ${text}${filters} ${this.take()}`;
  }

  /** A keyword, with the group or the brackets that end it. */
  private clause(): string {
    const start = this.upTo(/^[({]$/);
    return this.next === '{'
      ? `${start} ${this.group()}`
      : `${start} ${this.take()}${this.upTo(/^\)$/)}${this.take()}`;
  }

  private union(): string {
    const first = this.group();
    return this.next === 'UNION' ? `${first} ${this.take()} ${this.union()}` : first;
  }

  private values(): string {
    let text = '';
    while (this.next !== '}') text += (this.isJoined[this.at] ? '' : ' ') + this.take();
    return `${text} ${this.take()}`;
  }

  private triples(): string[] {
    const found: string[] = [];
    const subject = this.word();
    for (let predicate = this.word(); ;) {
      found.push(`${subject} ${predicate} ${this.word()} .`);
      if (this.next !== ';' && this.next !== ',') return found;
      if (this.take() === ';') predicate = this.word();
    }
  }

  /** One term, or one property path. */
  private word(): string {
    let text = this.take();
    while (this.isJoined[this.at] && !/^[.;,}]$/.test(this.next)) text += this.take();
    return text;
  }
}

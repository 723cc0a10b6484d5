import { hash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { append } from '../../platform/collections.js';
import { QueryError } from '../../platform/query-error.js';
import { literal, textOf } from '../../rdf/term.js';
import type { Connection } from './connection.js';
import { FILE_PIECE_BYTES, PIECE } from './layout.js';
import { RESULTS_JSON, readResults } from './results.js';

const LINES_A_QUERY = 200;

/** Virtuoso takes at most 10 MB in a request. */
const PIECES_A_REQUEST = 20;

const sumOf = (bytes: Uint8Array): string => hash('sha256', bytes).slice(0, 16);

/**
 * Numbered lines of text in a graph, which is only added to. A line is gzipped, and cut into
 * literals of the form "SUM INDEX BASE64". It counts once its pieces give its sum, so what a broken
 * request leaves is passed over, and a line may be sent twice.
 */
export class LineLog {
  constructor(
    private readonly connection: Connection,
    private readonly graph: string,
  ) {}

  async write(first: number, lines: readonly string[]): Promise<void> {
    let [turtle, size] = ['', 0];
    const flush = async (): Promise<void> => {
      if (turtle) await this.connection.write('POST', this.graph, turtle);
      [turtle, size] = ['', 0];
    };
    for (const [index, line] of lines.entries()) {
      const bytes = gzipSync(line);
      const sum = sumOf(bytes);
      for (let at = 0; at < bytes.length; at += FILE_PIECE_BYTES) {
        const piece = bytes.subarray(at, at + FILE_PIECE_BYTES);
        const text = `${sum} ${at / FILE_PIECE_BYTES} ${piece.toString('base64')}`;
        turtle += `<${this.nameOf(first + index)}> <${PIECE}> ${literal(text)} .\n`;
        if ((size += piece.length + 200) > PIECES_A_REQUEST * FILE_PIECE_BYTES) await flush();
      }
    }
    await flush();
  }

  /** The lines from `first` to `last`, or up to one that is not there. */
  async read(first: number, last = Infinity): Promise<string[]> {
    const lines: string[] = [];
    for (let most = 1; first + lines.length <= last;) {
      const start = first + lines.length;
      const found = await this.some(start, Math.min(most, last - start + 1));
      if (found.length === 0 && most === 1) break;
      lines.push(...found);
      // The engine may have cut the rows short, so a line is missing only if it is when asked for alone.
      most = found.length === 0 ? 1 : Math.min(4 * found.length, LINES_A_QUERY);
    }
    return lines;
  }

  private async some(first: number, count: number): Promise<string[]> {
    const names = Array.from({ length: count }, (_, at) => this.nameOf(first + at));
    const values = names.map((name) => `<${name}>`).join(' ');
    const { text } = await this.connection.ask(
      `SELECT ?line ?piece { VALUES ?line { ${values} } GRAPH <${this.graph}> { ?line <${PIECE}> ?piece } }`,
      RESULTS_JSON,
    );
    const pieces = new Map<string, string[]>();
    for (const { line, piece } of readResults(text).rows) append(pieces, line!, textOf(piece!));
    const lines: string[] = [];
    for (const name of names) {
      const [line, other] = wholeIn(pieces.get(name) ?? []);
      if (other !== undefined)
        throw new QueryError('engine', `The SPARQL engine has two different texts for ${name}.`);
      if (line === undefined) break;
      lines.push(line);
    }
    return lines;
  }

  private nameOf(number: number): string {
    return `${this.graph}/${number}`;
  }
}

function wholeIn(pieces: readonly string[]): string[] {
  const bySum = new Map<string, [index: number, bytes: Buffer][]>();
  for (const piece of new Set(pieces)) {
    const [sum = '', index, text = ''] = piece.split(' ');
    append(bySum, sum, [Number(index), Buffer.from(text, 'base64')]);
  }
  const whole = [...bySum].flatMap(([sum, parts]) => {
    const bytes = Buffer.concat(parts.sort(([a], [b]) => a - b).map(([, part]) => part));
    return sumOf(bytes) === sum ? gunzipSync(bytes).toString() : [];
  });
  return [...new Set(whole)];
}

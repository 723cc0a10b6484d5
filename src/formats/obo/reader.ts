import { checkLength } from '../limits.js';
import { BrokenFileError, quote, type Problem, type Report } from '../problem.js';
import { CONTROL, decodeText, splitLines, type Bytes } from '../text.js';
import { parseClause, type Clause } from './clause.js';

const STANZA_TYPES = ['Term', 'Typedef', 'Instance'] as const;

export interface Stanza {
  readonly type: (typeof STANZA_TYPES)[number];
  readonly id: string;
  readonly line: number;
  /** All but the id. */
  readonly clauses: Clause[];
}

export interface OboDocument {
  readonly header: readonly Clause[];
  readonly stanzas: readonly Stanza[];
  readonly problems: readonly Problem[];
}

interface Block {
  readonly type: string;
  readonly line: number;
  readonly clauses: Clause[];
}

/** Reads OBO 1.0, 1.2 or 1.4. Stanzas with one id are joined, as the standard says. */
export async function readObo(bytes: Bytes): Promise<OboDocument> {
  const problems: Problem[] = [];
  const report: Report = (problem) => problems.push(problem);
  const header: Block = { type: '', line: 1, clauses: [] };
  const blocks: Block[] = [];
  let line = 0;
  let continued = '';
  /** As much of `continued` as bears on whether the next line goes on too. */
  let context = '';
  /** Where the clause that is being read began, which is earlier than `line` if it is continued. */
  let start = 0;

  function take(text: string): void {
    if (text === '' || text.startsWith('!')) return;
    const type = /^\[(\w+)\]\s*(?:!.*)?$/.exec(text)?.[1];
    if (type) blocks.push({ type, line: start, clauses: [] });
    else (blocks.at(-1) ?? header).clauses.push(parseClause(text, start, report));
  }

  for await (const lines of splitLines(decodeText(bytes))) {
    for (const raw of lines) {
      line++;
      if (continued === '') start = line;
      const own = raw.replace(CONTROL, ' ');
      const text = continued + own;
      checkLength('This clause', text.length, start);
      if (raw.search(CONTROL) >= 0) {
        report({ kind: 'untidy-clause', line, message: 'A control character is read as a space.' });
      }
      const next = continuation(context + own);
      context = next ?? '';
      // Cutting the whole clause at each line would copy it each time.
      continued = next === undefined ? '' : continued + own.slice(0, -1);
      if (next === undefined) take(text.trimStart());
    }
  }
  take(continued.trimStart());

  if (header.clauses.length === 0 && blocks.length === 0) {
    throw new BrokenFileError('The file has no OBO header and no stanzas.', 1);
  }
  const stray = header.clauses.find((clause) => clause.tag === 'id');
  if (stray) {
    throw new BrokenFileError(
      'This id is in the header. Is a [Term] line missing before it?',
      stray.line,
    );
  }
  return { header: header.clauses, stanzas: stanzasOf(blocks, report), problems };
}

/** The first value of the first clause with this tag. */
export function valueOf(clauses: readonly Clause[], tag: string): string | undefined {
  return clauses.find((clause) => clause.tag === tag)?.values[0]?.text;
}

/** The first value of each clause with this tag, unless it is empty. */
export function valuesOf(clauses: readonly Clause[], tag: string): string[] {
  return clauses.flatMap((clause) => (clause.tag === tag && clause.values[0]?.text) || []);
}

/** The day of a header's date, which OBO writes as dd:MM:yyyy HH:mm. Any other text stays. */
export function isoDate(text: string | undefined): string | undefined {
  return text?.replace(/^(\d\d):(\d\d):(\d{4}).*/, '$3-$2-$1');
}

/**
 * A backslash that is not itself escaped joins the next line on, unless it is in a comment. If this
 * line is so continued, gives the quote that is still open, or else its last character.
 */
function continuation(text: string): string | undefined {
  if (!text.endsWith('\\')) return undefined;
  const parts = text.replace(/\\./gs, '').split('"');
  if (!parts.at(-1)!.endsWith('\\')) return undefined;
  const unquoted = parts.filter((_, index) => index % 2 === 0).join('');
  if (/(^|\s)!/.test(unquoted)) return undefined;
  return parts.length % 2 === 0 ? '_"' : unquoted.slice(-2, -1);
}

function stanzasOf(blocks: readonly Block[], report: Report): Stanza[] {
  const stanzas = new Map<string, Stanza>();
  for (const { line, ...block } of blocks) {
    const type = STANZA_TYPES.find((known) => known === block.type);
    if (!type) {
      const message = `A [${block.type}] stanza is not loaded: OBO has Term, Typedef and Instance.`;
      report({ kind: 'unsupported-content', line, message });
      continue;
    }
    const id = idOf(block.clauses, type, line);
    if (/\s/.test(id)) {
      const message = `The id ${quote(id)} has a space in it, so no other stanza can refer to it.`;
      report({ kind: 'untidy-clause', line, message });
    }
    const clauses = block.clauses.filter((clause) => clause.tag !== 'id');
    const earlier = stanzas.get(`${type} ${id}`);
    if (earlier) for (const clause of clauses) earlier.clauses.push(clause);
    else stanzas.set(`${type} ${id}`, { type, id, line, clauses });
  }
  return [...stanzas.values()];
}

function idOf(clauses: readonly Clause[], type: string, line: number): string {
  const id = valueOf(clauses, 'id');
  if (!id) throw new BrokenFileError(`This [${type}] has no id. Add an "id:" line.`, line);
  const other = clauses.find((clause) => clause.tag === 'id' && clause.values[0]?.text !== id);
  if (other) {
    throw new BrokenFileError(
      `The [${type}] ${quote(id)} has a second id. Is a [${type}] line missing before this one?`,
      other.line,
    );
  }
  return id;
}

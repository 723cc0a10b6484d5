import { inFigures } from '../limits.js';
import { BrokenFileError, quote } from '../problem.js';
import { decodeText, splitLines, type Bytes } from '../text.js';
import {
  asGenotype,
  draftOf,
  pairsOf,
  withoutUsualType,
  type Draft,
  type Fault,
  type Field,
  type Stated,
  type Statement,
  type StatementFile,
} from './statement.js';

/** In the order that they are written in. A field that pheno-syntax lacks has its own name for a tag. */
const TAGS: Readonly<Record<string, Field>> = {
  PUB: 'publication',
  GT: 'subject',
  GC: 'genetic_context',
  Type: 'phenotype',
  E: 'entity',
  Q: 'quality',
  E2: 'related_entity',
  C: 'count',
  M: 'measurement',
  U: 'unit',
  T: 'time',
  Tag: 'tag',
  Desc: 'comment',
};

const BY_TAG = new Map(Object.entries(TAGS).map(([tag, field]) => [tag.toLowerCase(), field]));
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', '"': '"', '\\': '\\' };

/** Blanks, a comment or its start, a pair, or anything else. A comment may stand inside a post-composition. */
const TOKEN =
  /\s+|\/\*.*?(\*\/|$)|(\w+)=(?:\s+(?!\s|\w+=))?(?:"((?:[^"\\]|\\.)*)"|((?!")(?:\s*\/\*(?:(?!\*\/).)*\*\/\s*(?=[\^)])|(?!\/\*)\S)*))|(\S+)/gs;

/** Room for every field at its longest. A much longer value would overflow the pattern's stack. */
const LONGEST_LINE = 1_000_000;

/** Reads one statement from each line. A comment may run over several. */
export async function readPhenoSyntax(bytes: Bytes): Promise<StatementFile> {
  const drafts: Draft[] = [];
  let line = 0;
  let openedAt: number | undefined;
  for await (const lines of splitLines(decodeText(bytes))) {
    for (const text of lines) {
      line++;
      if (text.length > LONGEST_LINE)
        throw new BrokenFileError(
          `This line is longer than the limit of ${inFigures(LONGEST_LINE)} characters.`,
          line,
        );
      const pairs: Stated[] = [];
      const faults: Fault[] = [];
      const continued = openedAt;
      openedAt = undefined;
      for (const match of `${continued ? '/* ' : ''}${text}`.matchAll(TOKEN)) {
        const [, commentEnd, tag, quoted, bare, stray] = match;
        if (commentEnd === '') openedAt = (match.index === 0 && continued) || line;
        else if (stray !== undefined) {
          const reason = /^\w+="/.test(stray)
            ? 'opens a quote that is not closed'
            : 'is not in the form TAG=value. Put text with spaces in quotes';
          faults.push({ kind: 'bad-value', message: `${quote(stray)} ${reason}` });
        } else if (tag !== undefined) {
          const value =
            quoted?.replace(/\\(.)/g, (all, mark: string) => ESCAPES[mark] ?? all) ??
            bare!.replace(/\s*\/\*.*?\*\/\s*/g, '');
          pairs.push([BY_TAG.get(tag.toLowerCase()) ?? tag, value]);
        }
      }
      if (pairs.length + faults.length > 0)
        drafts.push(draftOf(asGenotype(pairs), line, faults.slice(0, 1)));
    }
  }
  if (openedAt) throw new BrokenFileError('A comment opens here, and is not closed.', openedAt);
  return { drafts, problems: [] };
}

/** `nameOf` gives the names that go in comments, for people. */
export function* writePhenoSyntax(
  statements: readonly Statement[],
  nameOf: (id: string) => string | undefined,
): Generator<string> {
  const written = (value: string): string =>
    /^[^\s"\\]+$/.test(value) && !value.includes('/*')
      ? value
      : `"${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
  for (const statement of statements.map(withoutUsualType)) {
    const standard = Object.entries(TAGS).flatMap(([tag, field]) => {
      const value = statement[field]?.toString();
      if (value === undefined) return [];
      const name = /^(GT|Type|E|Q|E2|U)$/.test(tag) ? nameOf(value) : undefined;
      return `${tag}=${written(value)}${name && name !== value ? ` /*${name.replace(/\s+/g, ' ').replace(/\*\/|\*$/g, '* ')}*/` : ''}`;
    });
    const others = pairsOf(statement, Object.values(TAGS)).map(
      ([field, value]) => `${field}=${written(value)}`,
    );
    yield `${[...standard, ...others].join(' ')}\n`;
  }
}

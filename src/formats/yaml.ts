import {
  Lexer,
  LineCounter,
  Parser,
  isMap,
  isNode,
  isScalar,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import type { z } from 'zod';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { MAX_DEPTH } from './limits.js';
import { place, quote } from './problem.js';
import { lineAt } from './text.js';

const MAX_ALIASES = 100;

/** Reads YAML that must fit `schema`. The error gives every fault, each with its file and line. */
export function parseYaml<T>(text: string, schema: z.ZodType<T>, file: string): T {
  checkDepth(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, uniqueKeys: false });
  const at = (offset: number): string => place(file, lineCounter.linePos(offset).line);

  const [syntax] = document.errors;
  if (syntax) throw new PhenokbError(`${at(syntax.pos[0])}: Not valid YAML: ${syntax.message}.`);
  const repeated = repeatedKey(document);
  if (repeated !== undefined)
    throw new PhenokbError(`${at(repeated)}: Not valid YAML: Map keys must be unique.`);

  let value: unknown;
  try {
    // The library counts the value itself too.
    value = document.toJS({ maxAliasCount: MAX_ALIASES + 1 }) ?? {};
  } catch (error) {
    if (messageOf(error).startsWith('Excessive alias count'))
      throw new PhenokbError(`${file}: Aliases repeat a value more than ${MAX_ALIASES} times.`);
    // A glob that starts with * reads as a reference to an anchor.
    throw new PhenokbError(
      `${file}: ${messageOf(error)}. Put quotes round text that starts with *.`,
    );
  }

  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map(
          (key) => `${at(offsetOf(document, issue.path, key))}: ${quote(key)} is not a known key.`,
        )
      : `${at(offsetOf(document, issue.path))}: ${nameOf(issue.path)}: ${issue.message}.`,
  );
  throw new PhenokbError(faults.join('\n'));
}

function checkDepth(text: string, file: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    // The stack also has the document, and the scalar that is being read.
    if (parser.stack.length <= MAX_DEPTH + 2) continue;
    const where = place(file, lineAt(text, parser.offset));
    throw new PhenokbError(`${where}: Lists and maps are nested more than ${MAX_DEPTH} deep.`);
  }
}

/** Where a map has a key again. The library's own check compares each key with every other. */
function repeatedKey(document: Document): number | undefined {
  let offset: number | undefined;
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value)) offset ??= key.range?.[0];
        seen.add(key.value);
      }
    },
  });
  return offset;
}

function nameOf(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `item ${step + 1}` : String(step)));
  return steps.join(', ') || 'The file';
}

/** Where the value at `path` starts, or its `key`, or the nearest thing round it that exists. */
function offsetOf(document: Document, path: readonly PropertyKey[], key?: string): number {
  const node = path.length === 0 ? document.contents : document.getIn(path, true);
  const keys = isMap(node) ? node.items.map((pair) => pair.key) : [];
  const found = keys.find((candidate) => isScalar(candidate) && candidate.value === key) ?? node;
  if (isNode(found) && found.range) return found.range[0];
  return path.length === 0 ? 0 : offsetOf(document, path.slice(0, -1));
}

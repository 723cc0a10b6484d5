import { LineCounter, isMap, isNode, isScalar, parseDocument, type Document } from 'yaml';
import type { z } from 'zod';
import { PhenokbError, messageOf } from '../errors.js';
import { place, quote } from './problem.js';

/** Reads YAML that must fit `schema`. The error gives every fault, each with its file and line. */
export function parseYaml<T>(text: string, schema: z.ZodType<T>, file: string): T {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const at = (offset: number): string => place(file, lineCounter.linePos(offset).line);

  const [syntax] = document.errors;
  if (syntax) throw new PhenokbError(`${at(syntax.pos[0])}: Not valid YAML: ${syntax.message}.`);

  let value: unknown;
  try {
    value = document.toJS() ?? {};
  } catch (error) {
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

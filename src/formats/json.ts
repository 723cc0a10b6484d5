import { messageOf } from '../platform/errors.js';
import { MAX_DEPTH, tooDeep } from './limits.js';
import { BrokenFileError } from './problem.js';
import { lineAt, wholeText, type Bytes } from './text.js';

export async function readJson(bytes: Bytes): Promise<unknown> {
  return parseJson(await wholeText(bytes));
}

export function parseJson(text: string): unknown {
  let depth = 0;
  eachMark(text, (mark, at) => {
    if (mark === '}' || mark === ']') depth--;
    else if ((mark === '{' || mark === '[') && ++depth > MAX_DEPTH)
      throw tooDeep('Objects and lists', MAX_DEPTH, lineAt(text, at));
  });
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error).replace(/ in JSON at position .*|, (\.\.\.)?".*/s, '');
    const line = lineAt(text, faultIn(text, error));
    throw new BrokenFileError(`This is not valid JSON: ${reason}.`, line);
  }
}

/** In valid JSON, the line of the value at `path`, or of the nearest thing round it that exists. */
export function lineOfPath(text: string, path: readonly PropertyKey[]): number {
  /** The index or key that each open list or object has reached. */
  const here: (number | string | undefined)[] = [];
  let [found, depth] = [0, 0];
  eachMark(text, (mark, at, end) => {
    const step = here.at(-1);
    if (mark === '}' || mark === ']') return void here.pop();
    if (mark === ',')
      return void here.splice(-1, 1, typeof step === 'number' ? step + 1 : undefined);
    if (mark === '"' && step === undefined && here.length > 0)
      here.splice(-1, 1, JSON.parse(text.slice(at, end)) as string);
    if (here.length > depth && here.every((own, index) => own === path[index]))
      [found, depth] = [at, here.length];
    if (mark !== '"') here.push(mark === '[' ? 0 : undefined);
  });
  return lineAt(text, found);
}

/** Visits each bracket, comma and string. A string's mark is its opening quote. */
function eachMark(text: string, visit: (mark: string, at: number, end: number) => void): void {
  const marks = /[{}[\],"]/g;
  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    if (text[at] === '"') {
      let end = at + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      marks.lastIndex = Math.min(end + 1, text.length);
    }
    visit(text[at]!, at, marks.lastIndex);
  }
}

/** Some of V8's messages give no position. The shortest start that fails in the same way does. */
function faultIn(text: string, error: unknown): number {
  const position = /at position (\d+)/.exec(messageOf(error))?.[1];
  if (position !== undefined) return Number(position);
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (hasStrayToken(text.slice(0, middle))) faulty = middle;
    else sound = middle;
  }
  return sound;
}

function hasStrayToken(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return messageOf(error).startsWith('Unexpected token');
  }
}

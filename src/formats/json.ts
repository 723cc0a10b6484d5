import { messageOf } from '../errors.js';
import { BrokenFileError } from './problem.js';
import { wholeText, type Bytes } from './text.js';

export async function readJson(bytes: Bytes): Promise<unknown> {
  const text = await wholeText(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error).replace(/ in JSON at position .*|, (\.\.\.)?".*/s, '');
    const line = text.slice(0, faultIn(text, error)).split(/\r\n?|\n/).length;
    throw new BrokenFileError(`This is not valid JSON: ${reason}.`, line);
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

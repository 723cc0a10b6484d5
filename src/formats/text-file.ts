import { createReadStream } from 'node:fs';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import { MAX_TYPED_LENGTH } from './limits.js';
import { BrokenFileError, place } from './problem.js';
import { wholeText } from './text.js';

/** The whole of a small file that a user wrote, such as a configuration or a query. */
export async function readTextFile(path: string): Promise<string> {
  try {
    return (await wholeText(createReadStream(path), MAX_TYPED_LENGTH)).replace(/\r\n?/g, '\n');
  } catch (error) {
    if (error instanceof BrokenFileError) {
      throw new PhenokbError(`${place(path, error.line)}: ${error.message}`);
    }
    if (codeOf(error) === 'ENOENT') throw new PhenokbError(`There is no file ${path}.`);
    throw new PhenokbError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

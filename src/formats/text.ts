import { TextDecoder } from 'node:util';
import { messageOf } from '../platform/errors.js';
import { decompress, isGzipFault, peek, type Bytes } from './bytes.js';
import { MAX_WHOLE_LENGTH, checkLength, inFigures } from './limits.js';
import { BrokenFileError } from './problem.js';

export type { Bytes };

/** XML cannot carry these, so text that held one could not be served as RDF/XML. */
export const CONTROL = /[^\P{Cc}\t\n\r\x7f-\x9f]|[\ufffe\uffff]/gu;

const CODE_PAGE = /^(?:windows-|iso-8859-|macintosh)/;

const HEAD_BYTES = 64 * 1024;

/** A file's text in pieces: gunzipped if need be, and decoded as the file itself says. */
export async function* decodeText(file: Bytes): AsyncGenerator<string> {
  const lines = new LineCounter();
  try {
    const [head, bytes] = await peek(await decompress(file), 256);
    const encoding = encodingOf(head);
    const decoder = decoderFor(encoding, true);
    // A decoder that fails does not say where. This one keeps a chunk behind, to find the place.
    const follower = decoderFor(encoding, true);
    const check = CODE_PAGE.test(decoder.encoding) ? new CodePageCheck(encoding) : undefined;
    for await (const chunk of bytes) {
      check?.add(chunk);
      let text: string;
      try {
        text = decoder.decode(chunk, { stream: true });
      } catch {
        lines.add(textBeforeFault(follower, chunk));
        throw undecodable(encoding, lines.line);
      }
      lines.add(follower.decode(chunk, { stream: true }));
      yield text;
    }
    check?.end();
    try {
      decoder.decode();
    } catch {
      throw new BrokenFileError(
        'The file ends in the middle of a character. It is cut short, or not saved as UTF-8.',
        lines.line,
      );
    }
  } catch (error) {
    throw isGzipFault(error) ? damaged(error, lines.line) : error;
  }
}

export async function wholeText(file: Bytes, limit = MAX_WHOLE_LENGTH): Promise<string> {
  let text = '';
  for await (const piece of decodeText(file)) {
    if (text.length + piece.length > limit) {
      throw new BrokenFileError(
        `The file is longer than the limit of ${inFigures(limit)} characters for its format.`,
      );
    }
    text += piece;
  }
  return text;
}

/** The start of a file's text, for telling its format. Bytes that are not text are tolerated. */
export async function headOf(file: Bytes): Promise<string> {
  try {
    const [head] = await peek(await decompress(file), HEAD_BYTES);
    return decoderFor(encodingOf(head), false).decode(head.subarray(0, HEAD_BYTES));
  } catch (error) {
    throw isGzipFault(error) ? damaged(error) : error;
  }
}

/** The lines of a text, a batch at a time, whichever line ends it uses. */
export async function* splitLines(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  let line = 1;
  let isAfterCr = false;
  for await (const piece of text) {
    if (piece === '') continue;
    // A CR that ends one piece may have its LF at the start of the next.
    const lines = piece.slice(isAfterCr && piece.startsWith('\n') ? 1 : 0).split(/\r\n?|\n/);
    isAfterCr = piece.endsWith('\r');
    lines[0] = rest + lines[0]!;
    lines.forEach(({ length }, index) => checkLength('This line', length, line + index));
    rest = lines.pop()!;
    line += lines.length;
    yield lines;
  }
  if (rest !== '') yield [rest];
}

export function lineAt(text: string, offset: number): number {
  const lines = new LineCounter();
  lines.add(text.slice(0, offset));
  return lines.line;
}

function encodingOf(head: Buffer): string {
  const start = head.toString('latin1', 0, 256);
  if (start.startsWith('\xff\xfe\0\0') || start.startsWith('\0\0\xfe\xff')) return 'UTF-32';
  // Every format starts with an ASCII character, whose other byte in UTF-16 is zero.
  if (/^(?:\xff\xfe|[\t-~]\0[\t-~]\0)/.test(start)) return 'utf-16le';
  if (/^(?:\xfe\xff|\0[\t-~]\0[\t-~])/.test(start)) return 'utf-16be';
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(start)?.[1];
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  if (declared === undefined || /^utf-?16/i.test(declared)) return 'utf-8';
  return /^(x-)?mac-?roman$/i.test(declared) ? 'macintosh' : declared;
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw new BrokenFileError(
      `The encoding "${encoding}" cannot be read. Save the file as UTF-8.`,
      1,
    );
  }
}

/** The line that a text has reached, whichever line ends it uses. */
class LineCounter {
  line = 1;
  private isAfterCr = false;

  add(text: string): void {
    if (text === '') return;
    for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) this.line++;
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      const endsCrLf = at === 0 ? this.isAfterCr : text[at - 1] === '\r';
      if (!endsCrLf) this.line++;
    }
    this.isAfterCr = text.endsWith('\r');
  }
}

/**
 * An editor that saves as UTF-8 leaves an XML declaration as it was. A code page takes any bytes, so
 * each accent would be misread. Text that is really in one is hardly ever valid UTF-8 throughout.
 */
class CodePageCheck {
  private utf8: TextDecoder | undefined = decoderFor('utf-8', true);
  private isAscii = true;

  constructor(private readonly declared: string) {}

  add(chunk: Uint8Array): void {
    try {
      const text = this.utf8?.decode(chunk, { stream: true }) ?? '';
      this.isAscii &&= !/\P{ASCII}/u.test(text);
    } catch {
      this.utf8 = undefined;
    }
  }

  end(): void {
    if (!this.utf8 || this.isAscii) return;
    throw new BrokenFileError(
      `The file declares the encoding "${this.declared}", but is saved as UTF-8. Declare "UTF-8".`,
      1,
    );
  }
}

function textBeforeFault(decoder: TextDecoder, chunk: Uint8Array): string {
  let text = '';
  for (let at = 0; at < chunk.length; at++) {
    try {
      text += decoder.decode(chunk.subarray(at, at + 1), { stream: true });
    } catch {
      break;
    }
  }
  return text;
}

function undecodable(encoding: string, line: number): BrokenFileError {
  const name = encoding.toUpperCase();
  const guess = name === 'UTF-8' ? 'in Latin-1 or Mac Roman' : 'damaged or in another encoding';
  return new BrokenFileError(
    `This line is not valid ${name}; the file may be ${guess}. Save it as UTF-8.`,
    line,
  );
}

function damaged(error: unknown, line?: number): BrokenFileError {
  return new BrokenFileError(
    `The gzip data is damaged or cut short (${messageOf(error)}). Fetch or compress the file again.`,
    line,
  );
}

import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { decodeText, headOf, splitLines } from '#dist/formats/text.js';
import { assertBroken, chunks } from './bytes.js';

const TEXT = 'name: Müller’s 魚 🐟\n'.repeat(30);
const SIZES = [1, 2, 3, 7, 300, Infinity];

const le = (text) => Buffer.from(text, 'utf16le');
const be = (text) => le(text).swap16();
const raw = (text) => Buffer.from(text, 'latin1');
const declaration = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>`;

async function decoded(content, size) {
  let text = '';
  for await (const piece of decodeText(chunks(content, size))) text += piece;
  return text;
}

describe('decoding text', () => {
  const files = {
    'UTF-8': TEXT,
    'UTF-8 with a byte-order mark': `\ufeff${TEXT}`,
    'UTF-16LE with a byte-order mark': le(`\ufeff${TEXT}`),
    'UTF-16BE with a byte-order mark': be(`\ufeff${TEXT}`),
    'UTF-16LE with no mark': le(TEXT),
    'UTF-16BE with no mark': be(TEXT),
    gzip: gzipSync(TEXT),
    'gzipped UTF-16': gzipSync(le(`\ufeff${TEXT}`)),
    'gzip of two members': Buffer.concat([gzipSync(TEXT.slice(0, 4)), gzipSync(TEXT.slice(4))]),
  };
  for (const [name, content] of Object.entries(files)) {
    it(`reads ${name}, however it is cut into chunks`, async () => {
      for (const size of SIZES) assert.equal(await decoded(content, size), TEXT);
      assert.equal(await headOf(chunks(content)), TEXT);
    });
  }

  for (const [encoding, bytes, text] of [
    ['ISO-8859-1', '\xe9', 'é'],
    ['windows-1252', '\x93\x80\x94', '“€”'],
    ['MacRoman', '\x8e', 'é'],
    ['Shift_JIS', '\x8b\x9b', '魚'],
    ['UTF-16', '\xc3\xa9', 'é'],
  ]) {
    it(`reads XML that declares ${encoding}`, async () => {
      const start = declaration(encoding) + ' '.repeat(300);
      for (const size of SIZES) assert.equal(await decoded(raw(start + bytes), size), start + text);
    });
  }

  it('trusts a byte-order mark over a declaration', async () => {
    const text = `${declaration('ISO-8859-1')}é`;
    assert.equal(await decoded(`\ufeff${text}`), text);
  });

  it('refuses UTF-8 that declares a code page', async () => {
    for (const size of SIZES) {
      const reading = decoded(declaration('ISO-8859-1') + TEXT, size);
      await assertBroken(reading, 1, /declares the encoding "ISO-8859-1", but is saved as UTF-8/);
    }
  });

  it('reads an empty file as no text', async () => assert.equal(await decoded(''), ''));

  it('names an encoding that it cannot read', async () => {
    await assertBroken(decoded(declaration('EBCDIC-9')), 1, /"EBCDIC-9".*UTF-8/);
    await assertBroken(decoded(raw('\xff\xfe\0\0a\0\0\0')), 1, /"UTF-32"/);
  });

  for (const end of ['\n', '\r\n', '\r']) {
    it(`gives the line of a bad byte where lines end in ${JSON.stringify(end)}`, async () => {
      // U+FFFD is valid text, and must not be taken for the fault.
      const good = Buffer.from(`é \ufffd 魚${end}`.repeat(40));
      const content = Buffer.concat([good, raw(`\xe9t${end}ok${end}\xe9t${end}`)]);
      for (const size of [...SIZES, good.length]) {
        await assertBroken(decoded(content, size), 41, /not valid UTF-8.*Latin-1/);
      }
    });
  }

  it('refuses half of a UTF-16 surrogate pair', () =>
    assertBroken(decoded(le('\ufeffa\nb\ud83dc\n')), 2, /not valid UTF-16LE/));

  it('refuses a file that ends inside a character', () =>
    assertBroken(decoded(raw('a\nb\xe9\xad')), 2, /middle of a character/));

  it('refuses gzip that is cut anywhere, or fails its checksum', async () => {
    const whole = gzipSync(TEXT);
    for (let length = 2; length < whole.length; length++) {
      await assert.rejects(decoded(whole.subarray(0, length)), /gzip data is damaged or cut short/);
    }
    whole[whole.length - 6] ^= 1;
    await assert.rejects(decoded(whole), /gzip data is damaged/);
    await assert.rejects(headOf(chunks(whole.subarray(0, 20))), /gzip data is damaged/);
  });

  it('passes on a failure to read', async () => {
    async function* failing() {
      yield gzipSync(TEXT).subarray(0, 20);
      throw new Error('disk failed');
    }
    await assert.rejects(decodeText(failing()).next(), /^Error: disk failed/);
  });

  it('tolerates bad bytes in the head of a file, which is 64 KiB at most', async () => {
    assert.equal(await headOf(chunks(raw('a\xe9b'))), 'a\ufffdb');
    assert.equal((await headOf(chunks('a'.repeat(100_000), 999))).length, 65_536);
  });
});

describe('splitting lines', () => {
  for (const [text, expected] of [
    ['a\nb\r\nc\rd', ['a', 'b', 'c', 'd']],
    ['a\r\n\r\nb\r\n', ['a', '', 'b']],
    ['a\r\rb\r', ['a', '', 'b']],
    ['a\u2028b\n', ['a\u2028b']],
    ['', []],
  ]) {
    it(`splits ${JSON.stringify(text)} wherever its pieces meet`, async () => {
      for (let at = 0; at <= text.length; at++) {
        const lines = [];
        for await (const batch of splitLines([text.slice(0, at), text.slice(at)]))
          lines.push(...batch);
        assert.deepEqual(lines, expected);
      }
    });
  }
});

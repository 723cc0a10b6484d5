import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { readTable } from '#dist/formats/table.js';
import { assertBroken, chunks } from './bytes.js';

/** Each row as its line and then its cells. */
async function rowsOf(content, delimiter = '\t', size = undefined) {
  const rows = [];
  for await (const { line, cells } of readTable(chunks(content, size), delimiter))
    rows.push([line, ...cells]);
  return rows;
}

describe('a table', () => {
  const text = 'a\té\nc\td\n';
  for (const [form, content] of Object.entries({
    'a byte-order mark': `\ufeff${text}`,
    'CRLF line ends': text.replaceAll('\n', '\r\n'),
    'CR line ends': text.replaceAll('\n', '\r'),
    'no last line end': text.trim(),
    'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    gzip: gzipSync(text),
    'blanks round its cells': ' a \t\u00a0é\nc\td \n',
    'every cell quoted': '"a"\t"é"\n"c"\t"d"\n',
  })) {
    it(`reads the same with ${form}, a byte at a time`, async () => {
      assert.deepEqual(await rowsOf(content, '\t', 1), [
        [1, 'a', 'é'],
        [2, 'c', 'd'],
      ]);
    });
  }

  it('counts the lines of blank rows and of cells with line breaks', async () => {
    assert.deepEqual(await rowsOf('\n,,\n"a\nb","c,""d"""\ne\n', ','), [
      [3, 'a\nb', 'c,"d"'],
      [5, 'e'],
    ]);
  });

  it('takes rows of any length, and a quoted cell over many lines', async () => {
    assert.deepEqual(await rowsOf('#title\na,"b\n\n""c""\nd",e\n"f",g\n', ','), [
      [1, '#title'],
      [2, 'a', 'b\n\n"c"\nd', 'e'],
      [6, 'f', 'g'],
    ]);
  });

  it('keeps quotes that no spreadsheet would have written as text', async () => {
    assert.deepEqual(await rowsOf('"upper part" // Fink\tsays "so"\t5" long\n'), [
      [1, '"upper part" // Fink', 'says "so"', '5" long'],
    ]);
  });

  it('is broken by a quote that would swallow the rows after it', async () => {
    await assertBroken(rowsOf('a\tb\n"c\td\ne\tf\n'), 2, /quote that is not closed/);
    await assertBroken(rowsOf('a\tb\n"c\td\ne\tf"\ng\th\n'), 2, /quote that is not closed/);
  });

  it('names the line of an open quote, however many rows come before it', async () => {
    await assertBroken(rowsOf(`${'a\tb\n'.repeat(100)}"c\td\n`), 101, /quote that is not closed/);
  });

  it('is broken by a code page, and never guesses it', () =>
    assertBroken(rowsOf(Buffer.from('a\tb\nMüller\td\n', 'latin1')), 2, /Save it as UTF-8/));
});

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from '#dist/index.js';
import { readTextFile } from '#dist/formats/text-file.js';
import { built, graphTexts } from '../support/built.js';
import { folderWith } from '../support/folders.js';
import { SAMPLES, isTable } from '../support/samples.js';

const CLEAN = {
  ...SAMPLES,
  'kb.yaml': `title: Müller\ndescription: |\n  Two\n  lines\nsources:\n${[
    '*.{obo,owl,ttl,nt,jsonld,json}',
    '*.{xml,txt,tsv,hpoa,pheno}',
  ]
    .map((glob) => `  - '${glob}'\n`)
    .join('')}`,
};

const utf16 = (text) => Buffer.from(text, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');
const macRoman = (text) => latin1(text.replaceAll('ü', '\x9f').replaceAll('ë', '\x91'));
const declaring = (encoding, encode) => (text) =>
  text.startsWith('<?xml') ? encode(text.replace(/utf-8/i, encoding)) : text;

const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;

/** As a spreadsheet saves a table: rows of one width, and quotes where they are needed. */
const sheet =
  (delimiter, { rows: change = (rows) => rows, cell: write } = {}) =>
  (text, name) => {
    if (!isTable(name)) return text;
    const rows = change(
      text
        .split('\n')
        .slice(0, -1)
        .map((line) => line.split('\t')),
    );
    const width = Math.max(...rows.map((row) => row.length));
    const usual = (cell) => (cell.includes(delimiter) || cell.includes('"') ? quoted(cell) : cell);
    return rows
      .map((row) => Array.from({ length: width }, (_, n) => (write ?? usual)(row[n] ?? '')))
      .map((cells) => `${cells.join(delimiter)}\r\n`)
      .join('');
  };

const headings = (change) => (rows) =>
  rows.map((row) => (/[ _-]id\b/i.test(row.join(' ')) ? row.map(change) : row));

function withStraySpaces(text, name) {
  if (isTable(name)) return text.replace(/[^\t\n]+/g, ' $&\u00a0 ');
  if (name.endsWith('.obo')) return text.replace(/(?<= )A:\d/g, ' \t$&  ');
  if (name.endsWith('.pheno')) return text.replace(/(?<==)([A-Z]+:\S+)/g, '" $1 "');
  if (/\.json(ld)?$/.test(name))
    return text.replace(/(?<!"rdfs": )"(http[^"]+|[A-Z]+:\d+|is_a)"/g, '" $1 "');
  return text
    .replace(/\b(about|resource|href|id|otu|char|states?|genotype)="([^"]+)"/g, '$1=" $2 "')
    .replace(/>([A-Z]+[:-][\w:-]+)</g, '>\n $1 <');
}

const VARIANTS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE and CRLF': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 and no mark': utf16,
  'Latin-1, declared': declaring('ISO-8859-1', latin1),
  'Mac Roman, declared': declaring('MacRoman', macRoman),
  'CR line ends': (text) => text.replaceAll('\n', '\r'),
  'no last line end': (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
  'stray spaces round ids': withStraySpaces,
  'tabs, from a spreadsheet': sheet('\t'),
  commas: sheet(','),
  semicolons: sheet(';'),
  'every cell quoted': sheet(';', { cell: quoted }),
  'blanks outside quotes': sheet(',', { cell: (cell) => ` ${quoted(cell)} ` }),
  'blank rows': sheet(',', {
    rows: (rows) => rows.flatMap((row) => [...Array(25).fill([]), row]),
  }),
  'a title and notes': sheet(';', {
    rows: (rows) => [['sep=;'], ['Table 1; "final", v2'], ...Array(8).fill(['A note']), ...rows],
  }),
  'upper-case headings': sheet(',', { rows: headings((cell) => cell.toUpperCase()) }),
  'lower-case headings': sheet('\t', { rows: headings((cell) => cell.toLowerCase()) }),
};

const savedAs = (change, rename = (name) => name) =>
  Object.fromEntries(
    Object.entries(CLEAN).map(([name, text]) => [rename(name), change(text, name)]),
  );

/** All that a build gives, less its time and what tells of the files' own bytes and lines. */
function outcome(kb) {
  // Blank nodes are numbered on from one build to the next.
  const nodes = [];
  const renumbered = (node) =>
    `_:${nodes.includes(node) ? nodes.indexOf(node) : nodes.push(node) - 1}`;
  const lines = graphTexts(kb)
    .join('')
    .replace(/_:b\d+/g, renumbered)
    .split('\n');
  return {
    title: [kb.manifest.title, kb.manifest.description],
    sources: kb.manifest.sources.map(({ status, format, version }) => [status, format, version]),
    problems: kb.problems.map(({ kind }) => kind).sort(),
    graph: lines.map((line) => line.replace(/"[\da-f]{64}"|"[\d-]+T[\d:.]+Z"|pk:line "\d+"/g, '')),
  };
}

describe('files as people save them', () => {
  let clean;
  before(async () => (clean = await built(CLEAN)));

  it('start from clean files that are all loaded', () => {
    assert.deepEqual(
      clean.manifest.sources.map(({ name, status }) => `${name} ${status}`).sort(),
      Object.keys(SAMPLES)
        .map((name) => `${name} loaded`)
        .sort(),
    );
    assert.deepEqual(
      clean.problems.filter(({ severity }) => severity === 'error'),
      [],
    );
    assert.ok(clean.ask('?gene rdfs:label "Mü1" . obo:C_1 rdfs:comment "Müller\'s\\nbone"'));
  });

  for (const [what, change] of Object.entries(VARIANTS)) {
    it(`give the same graph with ${what}`, async () => {
      const files = savedAs(change);
      assert.notDeepEqual(files, CLEAN);
      assert.deepEqual(outcome(await built(files)), outcome(clean));
    });
  }

  it('give the same graph with upper-case extensions', async () => {
    const upper = (name) => name.replace(/\.(?!yaml)\w+$/, (end) => end.toUpperCase());
    const kb = await built(savedAs((text) => text, upper));
    // A source's name is in its graph's IRI, and in the hashes of what is minted for it.
    const plain = ({ graph, ...rest }) => ({
      ...rest,
      graph: graph.map((line) => line.toLowerCase().replace(/[\da-f]{8,}/g, '')).sort(),
    });
    assert.deepEqual(plain(outcome(kb)), plain(outcome(clean)));
  });

  for (const [what, encode] of Object.entries({ 'Latin-1': latin1, 'Mac Roman': macRoman })) {
    it(`are refused in undeclared ${what}, each with its line`, async () => {
      const files = {
        ...savedAs(encode),
        'kb.yaml': CLEAN['kb.yaml'],
        'sound.obo': SAMPLES['terms.obo'],
      };
      const { problems } = await built(files, { keepGoing: true });
      for (const [name, text] of Object.entries(SAMPLES)) {
        const { line, message } = problems.find(({ file }) => file === name);
        assert.equal(line, text.split('\n').findIndex((own) => /[üë]/.test(own)) + 1, name);
        assert.match(message, /Latin-1 or Mac Roman. Save it as UTF-8/);
      }
      await assert.rejects(built(savedAs(encode)), /kb\.yaml:1: .*Latin-1 or Mac Roman/);
    });
  }

  it('give the same query', async () => {
    const query = '# Müller\nASK {}\n';
    for (const what of ['a byte-order mark', 'UTF-16LE and CRLF', 'UTF-16BE', 'CR line ends']) {
      const folder = folderWith({ 'Q.RQ': VARIANTS[what](query) });
      assert.equal(await readTextFile(join(folder, 'Q.RQ')), query);
    }
  });

  it('are named for what they are if they are not plain text', async () => {
    const { problems } = await built({
      'a.XLSX': 'PK\x03\x04\x14\0',
      'b.zip': 'PK\x03\x04\x14\0',
      'c.obo': '{\\rtf1\\ansi format-version: 1.2}',
      'd.obo': SAMPLES['terms.obo'],
    });
    const about = (name) => problems.find(({ file }) => file === name).message;
    assert.match(about('a.XLSX'), /spreadsheet workbook.*Save the sheet as CSV/);
    assert.match(about('b.zip'), /zip archive.*Unpack/);
    assert.match(about('c.obo'), /rich text.*plain text/);
  });

  it('never lose their settings to a configuration with the wrong name', async () => {
    const folder = folderWith({ 'kb.yaml.txt': 'sources: [a.obo]', 'a.obo': SAMPLES['terms.obo'] });
    await assert.rejects(build(folder, { out: folderWith() }), /kb.yaml.txt .* Rename it kb.yaml/);
  });
});

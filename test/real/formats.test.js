import assert from 'node:assert/strict';
import { createReadStream, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readNexml } from '#dist/formats/nexml/reader.js';
import { readObo } from '#dist/formats/obo/reader.js';
import { PROJECT } from '../support/folders.js';

const DATA = join(PROJECT, '../shared/data');

function filesIn(folder, pattern) {
  return readdirSync(join(DATA, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(DATA, folder, name));
}

function textOf(path) {
  const bytes = readFileSync(path);
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
}

const occurrences = (text, pattern) => text.match(pattern)?.length ?? 0;

/** How to count each thing in a file's text, with no XML parser. */
const TAGS = {
  otus: /<otu\s/g,
  characters: /<char\s/g,
  states: /<state\s/g,
  cells: /<cell\s/g,
  phenotypes: /<(?:\w+:)?phenotype_character[\s/>]/g,
  terms: /<(?:\w+:)?typeref\s/g,
  specimens: /<specimen\s|:individualID"/g,
  taxa: /<key>OBO_ID<|:taxonID"/g,
};

function termsIn(composition) {
  if (!composition) return [];
  return [composition.genus, ...composition.qualifiers.flatMap(({ filler }) => termsIn(filler))];
}

function contentsOf({ otus, characters }) {
  const states = characters.flatMap((character) => character.states);
  const phenotypes = states.flatMap((state) => state.phenotypes);
  const cells = otus.flatMap((otu) => otu.cells);
  // A set is known by its list of states, which all of the cells that hold it share.
  const sets = (kind) => [
    ...new Set(cells.filter((cell) => cell.kind === kind).map((cell) => cell.states)),
  ];
  return {
    otus,
    characters,
    states,
    cells,
    phenotypes,
    terms: phenotypes.flatMap((p) =>
      [p.entity, p.quality, p.relatedEntity].flatMap(termsIn).concat(p.unit ?? []),
    ),
    specimens: otus.flatMap((otu) => otu.specimens),
    taxa: otus.filter((otu) => otu.taxon),
    polymorphic: sets('polymorphic'),
    uncertain: sets('uncertain'),
  };
}

/** Reads each file, holds it to a count of its tags, and gives the totals and the problems. */
async function readStudies(paths) {
  const totals = { files: paths.length };
  const problems = [];
  for (const path of paths) {
    const study = await readNexml(createReadStream(path));
    const text = textOf(path);
    for (const [name, { length }] of Object.entries(contentsOf(study))) {
      if (TAGS[name]) assert.equal(length, occurrences(text, TAGS[name]), `${name} in ${path}`);
      totals[name] = (totals[name] ?? 0) + length;
    }
    problems.push(...study.problems.map(({ message }) => message));
  }
  return { totals, problems };
}

function assertTotals(totals, expected) {
  for (const [name, count] of Object.entries(expected)) assert.equal(totals[name], count, name);
}

describe('the readers on real files', () => {
  it('read the teleost studies', async () => {
    const { totals, problems } = await readStudies(filesIn('teleost/nexml', /\.xml/));
    assertTotals(totals, {
      files: 55,
      otus: 4225,
      characters: 4566,
      states: 10_464,
      cells: 275_079,
    });
    assert.deepEqual(problems, []);
  });

  it('read the vertebrate studies, less their trees', async () => {
    const { totals, problems } = await readStudies(filesIn('vertebrate/nexml', /\.xml/));
    assertTotals(totals, {
      files: 145,
      otus: 8478,
      characters: 13_298,
      cells: 629_534,
      polymorphic: 692,
      uncertain: 813,
    });
    assert.deepEqual(problems, Array(6).fill('<tree> in <trees> is not loaded.'));
  });

  it('read the 2008 dialect', async () => {
    const path = join(DATA, 'formats/phenex-2008.xml');
    assert.deepEqual((await readStudies([path])).problems, []);
    const { curators, publication } = await readNexml(createReadStream(path));
    assert.deepEqual(
      [curators, publication.reference],
      [['Jim Balhoff'], 'doi:10.1643/IA03-131.1'],
    );
  });

  it('read unfinished studies', async () => {
    const { totals, problems } = await readStudies(filesIn('formats/unfinished', /\.xml/));
    assert.equal(totals.files, 6);
    assert.deepEqual(problems, []);
  });

  it('read every stanza and clause of every OBO file', async () => {
    const paths = filesIn('', /\.obo(\.gz)?$/);
    assert.ok(paths.some((path) => path.endsWith('uberon.obo.gz')));
    for (const path of paths) {
      const { header, stanzas, problems } = await readObo(createReadStream(path));
      const text = textOf(path);
      for (const type of ['Term', 'Typedef', 'Instance']) {
        const found = stanzas.filter((stanza) => stanza.type === type).length;
        assert.equal(
          found,
          occurrences(text, new RegExp(`^\\[${type}\\]`, 'gm')),
          `${type} in ${path}`,
        );
      }
      const clauses = stanzas.reduce(
        (sum, stanza) => sum + 1 + stanza.clauses.length,
        header.length,
      );
      assert.equal(clauses, occurrences(text, /^[\w-]+:/gm), `clauses in ${path}`);
      assert.deepEqual(
        problems.filter(({ message }) => !message.includes('kept as written')),
        [],
      );
    }
  });
});

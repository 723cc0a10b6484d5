import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PhenokbError, build, openKnowledgeBase } from 'phenokb';
import { PROJECT, folderWith } from '../support/folders.js';
import { BONES, COLOURS, ids } from '../support/lookup.js';
import { SCALES } from '../support/scales.js';

const FILE = join(folderWith({ 'b.obo': BONES }), 'b.obo');
const B_1 = 'http://purl.obolibrary.org/obo/B_1';

const sorted = (terms) => ids(terms).sort();
const edges = (list) =>
  list
    .map(({ subject, relation, target, inferred, metadata }) =>
      [subject.id, relation.name, target.id, inferred, ...metadata.map(({ value }) => value)].join(
        ' ',
      ),
    )
    .sort();

describe('the library', () => {
  describe('on one ontology', () => {
    let kb;
    before(async () => (kb = await openKnowledgeBase(FILE)));
    after(() => kb.close());

    /** Each is a method, its arguments, the answer, and perhaps what to look at in the answer. */
    const CALLS = [
      ['label', ['B:91'], 'bone'],
      ['label', ['B:404'], undefined],
      ['label', [''], undefined],
      ['label', ['B:404, B:1'], undefined],
      ['definition', [B_1], 'Hard tissue.'],
      ['definition', ['B:2'], undefined],
      ['labels', [['B:2', 'Z:0']], [['B:2'], ['Z:0']], (it) => [ids(it.terms), it.unknown]],
      ['definition', ['bone'], 'Hard tissue.'],
      ['entity', ['gill cover'], 'B:5', (it) => it.id],
      ['mappings', ['opercle'], ['MESH:3'], (it) => it.map(({ object }) => object)],
      [
        'why',
        [{ subject: 'opercle', relation: 'part of', target: 'flap' }],
        ['opercle part_of gill cover', 'gill cover is_a flap'],
        (it) => it.steps.map(({ text }) => text),
      ],
      ['trait', ['opercle'], [], (it) => it.taxa],
      ['changes', [], { changes: [], total: 0 }],
      ['candidates', [{ entity: 'opercle' }], true, (it) => /No gene/.test(it.message)],
      ['labels', [[]], { terms: [], unknown: [] }],
      ['entity', ['B:1'], ['bone', ['B:91']], (it) => [it.name, it.alt_ids]],
      ['aliases', ['B:3'], ['operculum EXACT'], (it) => it.map((s) => `${s.name} ${s.scope}`)],
      ['comments', ['B:3'], ['Paired.']],
      ['subsets', ['B:3'], ['core']],
      ['subsets', [], ['core', 'unused']],
      [
        'relationships',
        ['B:3'],
        ['B:3 is_a B:2 false PMID:1', 'B:3 part_of B:5 false PMID:2'],
        edges,
      ],
      ['relationships', ['B:4', { incoming: true }], ['B:2 part_of B:4 false'], edges],
      [
        'relationships',
        ['B:3', { entailed: true, include: ['is_a'] }],
        ['B:3 is_a B:1 true', 'B:3 is_a B:2 false PMID:1', 'B:3 is_a B:9 true'],
        edges,
      ],
      [
        'relationships',
        ['B:4', { entailed: true, incoming: true }],
        ['B:2 part_of B:4 false', 'B:3 part_of B:4 true'],
        edges,
      ],
      ['ancestors', ['B:3', { include: ['is_a'] }], ['B:2', 'B:1'], ids],
      ['ancestors', ['B:3', { levels: 1, exclude: ['is_a'] }], ['B:5'], ids],
      ['descendants', ['B:8', { levels: 2 }], ['B:4', 'B:2'], ids],
      ['graph', ['B:4', { down: 0 }], ['B:4 part_of B:8 false'], (it) => edges(it.edges)],
      ['terms', [{ subset: 'core' }], ['B:1', 'B:3'], ids],
      ['terms', [{ ontology: 'b', offset: 1, limit: 1 }], ['B:8'], ids],
      ['obsoletes', [], [['B:1'], []], (it) => it.map((term) => ids(term.replaced_by))],
      ['mappings', ['FMA:1'], ['B:1', 'B:2'], (it) => it.map(({ subject }) => subject.id)],
      ['search', ['operculum', { syn: true, ontology: ['B'] }], ['B:3'], (it) => ids(it.matches)],
      ['ontologies', [], ['b'], ids],
      ['ontology', ['b'], 'Bones of fishes', (it) => it.title],
      ['matrix', ['B:1'], [], (it) => it.taxa],
      ['prefixes', [], 'http://purl.obolibrary.org/obo/B_', (it) => it.B],
      ['expand', ['B:1'], B_1],
      ['expand', ['NOPE:1'], undefined],
      ['contract', [B_1], 'B:1'],
      ['contract', ['https://else.example/1'], undefined],
      ['validate', [], [true, 0], (it) => [it.valid, it.errors]],
      ['sparql', [`ASK { <${B_1}> ?p "bone" }`], true, (it) => it.boolean],
      ['construct', [`CONSTRUCT WHERE { ?s ?p "bone" }`], true, (it) => /B_1>.*"bone"/.test(it)],
    ];
    for (const [method, given, expected, look = (it) => it] of CALLS) {
      it(`answers ${method}(${JSON.stringify(given).slice(1, -1)})`, async () => {
        assert.deepEqual(look(await kb[method](...given)), expected);
      });
    }

    it('is tested in every method', () => {
      const elsewhere = ['constructor', 'close', 'createTerm', 'relabelTerm', 'deleteTerm', 'save'];
      const similarity = ['similar', 'compare', 'sufficiency', 'enrichment', 'decay'];
      const rdfjs = ['match', 'countQuads', 'constructDataset'];
      assert.deepEqual(
        new Set(Object.getOwnPropertyNames(Object.getPrototypeOf(kb))),
        new Set([...elsewhere, ...similarity, ...rdfjs, ...CALLS.map(([method]) => method)]),
      );
    });

    it('rejects a bad request with a PhenokbError', async () => {
      for (const call of [
        () => kb.entity('B:404'),
        () => kb.ancestors('B:1', { levels: -1 }),
        () => kb.ancestors('B:1', { relations: ['is_a'] }),
        () => kb.terms({ limit: -1 }),
        () => kb.sparql('SELEC'),
        () => openKnowledgeBase(FILE, { lang: 'f r' }),
        () => kb.sparql('CONSTRUCT WHERE { ?s ?p 1 }'),
        () => kb.construct('ASK {}'),
        () => openKnowledgeBase(`${FILE}.missing`),
      ])
        await assert.rejects(call, PhenokbError, String(call));
    });

    it('gives answers that the caller may change', async () => {
      (await kb.entity('B:2')).parents[0].target.name = 'changed';
      assert.equal((await kb.entity('B:2')).parents[0].target.name, 'bone');
    });
  });

  describe('on a snapshot', () => {
    let kb;
    before(async () => {
      const sources = folderWith({ ...SCALES, 'o/colours.ttl': COLOURS, 'o/b.obo': BONES });
      const { directory } = await build(sources, { out: folderWith() });
      kb = await openKnowledgeBase(directory, { lang: 'fr' });
    });
    after(() => kb.close());

    it('answers from all of it, in the language that it was opened in', async () => {
      assert.equal(await kb.label('hue:red'), 'rouge');
      assert.deepEqual(sorted(await kb.obsoletes()), ['A:old', 'B:11', 'B:12']);
      const { taxa } = await kb.matrix('A:fin', { variable_only: false });
      assert.deepEqual(sorted(taxa), ['T:carp', 'T:catfish', 'T:minnow']);
    });

    it('cannot be edited, and saves the ontology that is named', async () => {
      const path = join(folderWith(), 'core.obo');
      assert.throws(() => kb.relabelTerm('B:1', 'x'), /Only one ontology file can be edited/);
      await assert.rejects(kb.save(), /Only one ontology file/);
      await assert.rejects(kb.save(path), /Say which ontology/);
      await kb.save(path, { ontology: 'b', subset: 'core' });
      assert.deepEqual(readFileSync(path, 'utf8').match(/^id: B.*/gm), ['id: B:1', 'id: B:3']);
    });
  });

  it('finishes a question that was asked before closing, and refuses later ones', async () => {
    const kb = await openKnowledgeBase(FILE);
    const [label] = await Promise.all([kb.label('B:1'), kb.close(), kb.close()]);
    assert.equal(label, 'bone');
    await assert.rejects(kb.label('B:1'), /has been closed/);
  });

  it('lets a script end without closing it, but not before its answers', async () => {
    const [folder, entry] = [folderWith(), import.meta.resolve('phenokb')];
    const script = `import { openKnowledgeBase } from ${JSON.stringify(entry)};
      const kb = await openKnowledgeBase(${JSON.stringify(FILE)});
      console.log(await kb.label('B:1'));
      kb.relabelTerm('B:1', 'os');
      console.log(await kb.label('B:1'));
      await kb.save(${JSON.stringify(join(folder, 'b.ttl'))});`;
    const file = join(folderWith({ 'script.mjs': script }), 'script.mjs');
    for (const args of [[file], ['--input-type=module', '--eval', script]]) {
      const options = { cwd: PROJECT, timeout: 25_000 };
      const { stdout } = await promisify(execFile)(process.execPath, args, options);
      assert.equal(stdout, 'bone\nos\n');
    }
  });
});

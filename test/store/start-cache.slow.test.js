import assert from 'node:assert/strict';
import {
  chownSync,
  cpSync,
  existsSync,
  readFileSync,
  readdirSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { readSnapshot } from '#dist/snapshot/reader.js';
import { EmbeddedStore } from '#dist/store/embedded.js';
import { NO_LIMITS } from '#dist/store/limits.js';
import { folderWith } from '../support/folders.js';
import { TERMS, largerSnapshot } from '../support/larger.js';

const BASE = 'http://kb.example/';
const LABEL = '<http://www.w3.org/2000/01/rdf-schema#label>';
const BONES = `SELECT ?term { ?term ${LABEL} ?name FILTER STRSTARTS(?name, "bone ") }`;
const GRAPHS = 'SELECT ?graph { GRAPH ?graph {} } ORDER BY ?graph';

describe('the start cache', () => {
  let directory;
  const root = () => join(directory, '.start-v1');
  const fileOf = (name) => join(root(), readdirSync(root())[0], name);

  beforeEach(async () => {
    directory = folderWith();
    cpSync((await largerSnapshot()).directory, directory, {
      recursive: true,
      filter: (path) => !path.includes('.start'),
    });
  });

  /** With `isBlanked`, the store has no graphs to load, and so can have its data only from an image. */
  async function using(work, { base = BASE, isBlanked = false, ...listeners } = {}) {
    const snapshot = await readSnapshot(directory);
    if (isBlanked) for (const graph of snapshot.graphs) graph.fill(0);
    const options = { base, limits: NO_LIMITS, isShared: true, ...listeners };
    const store = new EmbeddedStore(snapshot, options);
    try {
      await store.loaded();
      return await work(store);
    } finally {
      await store.close();
    }
  }
  const bones = async (store) => (await store.select(BONES)).length;

  it('gives a later store the same data, which takes amendments and has random numbers of its own', async () => {
    const uuid = async (store) => (await store.select('SELECT (UUID() AS ?id) {}'))[0].id;
    const quad = `<graph/new> { <urn:x> ${LABEL} "bone x" , _:b }\n`;
    const ids = [];
    for (const isBlanked of [false, true, true]) {
      const shares = [];
      const onProgress = (share) => shares.push(share);
      await using(
        async (store) => {
          ids.push(await uuid(store));
          assert.equal(await bones(store), TERMS);
          store.amend({ added: [quad], removed: [] });
          assert.equal(await bones(store), TERMS + 1);
          const { body } = await store.query({
            query: 'SELECT ?s ?p ?o FROM <graph/new> { ?s ?p ?o }',
            mediaTypes: { solutions: 'text/csv' },
          });
          assert.match(new TextDecoder().decode(body), /urn:x,.*,bone x/);
        },
        { isBlanked, onProgress },
      );
      assert.ok(shares.length > 1 && shares.at(-1) === 1);
    }
    assert.equal(new Set(ids).size, 3);
  });

  it('is passed over and replaced if any part of the image is damaged', async () => {
    await using(bones);
    const { size } = statSync(fileOf('store.image'));
    const flipAt = (at) => (path) => {
      const bytes = readFileSync(path);
      bytes[at] ^= 1;
      writeFileSync(path, bytes);
    };
    for (const spoil of [flipAt(size >> 1), flipAt(size - 20), (path) => truncateSync(path, 5)]) {
      spoil(fileOf('store.image'));
      assert.equal(await using(bones), TERMS);
    }
    assert.equal(await using(bones, { isBlanked: true }), TERMS);
  });

  it('is of one base, and is kept for the last two', async () => {
    for (const base of ['http://a.example/', 'http://b.example/', 'http://c.example/']) {
      const [{ graph }] = await using((store) => store.select(GRAPHS), { base });
      assert.ok(graph.startsWith(base));
    }
    assert.equal(readdirSync(root()).length, 2);
    await using(bones, { base: 'http://b.example/', isBlanked: true });
  });

  it('has the rows of an index only for the same query on unamended data, and undamaged', async () => {
    await using(async (store) => {
      const count = async (query = BONES) => (await store.selectAtStart('bones', query)).length;
      assert.equal(await count(), TERMS);
      const { ino } = statSync(fileOf('bones.rows'));
      assert.equal(await count(), TERMS);
      assert.equal(statSync(fileOf('bones.rows')).ino, ino);
      truncateSync(fileOf('bones.rows'), 5000);
      assert.equal(await count(), TERMS);
      assert.equal(await count(`${BONES} LIMIT 3`), 3);
      await count();
      store.amend({ added: [`<graph/new> { <urn:x> ${LABEL} "bone x" }\n`], removed: [] });
      assert.equal(await count(), TERMS + 1);
    });
    assert.equal((await using((store) => store.selectAtStart('bones', BONES))).length, TERMS);
  });

  it('can be put elsewhere, turned off, or unwritable', async () => {
    const elsewhere = join(folderWith(), 'not/there/yet');
    try {
      for (const setting of ['off', elsewhere]) {
        process.env.PHENOKB_START_CACHE = setting;
        await using(bones);
        assert.equal(existsSync(root()), false);
      }
      assert.equal(await using(bones, { isBlanked: true }), TERMS);
    } finally {
      delete process.env.PHENOKB_START_CACHE;
    }
    writeFileSync(root(), 'in the way');
    const told = [];
    assert.equal(await using(bones, { onNoImage: (folder) => told.push(folder) }), TERMS);
    assert.deepEqual(told.map(dirname), [root()]);
  });

  it("belongs to the snapshot's owner, and loses the draft of a writer that was killed", async () => {
    if (process.getuid?.() === 0) chownSync(directory, 65534, 65534);
    await using(bones);
    for (const path of [root(), fileOf(''), fileOf('store.image')])
      assert.equal(statSync(path).uid, statSync(directory).uid);
    writeFileSync(fileOf('store.image.1.draft'), '');
    utimesSync(fileOf('store.image.1.draft'), 0, 0);
    await using(bones);
    assert.deepEqual(readdirSync(fileOf('')), ['store.image']);
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '#dist/server/address.js';
import { namedQueries } from '#dist/assembly/queries.js';
import { openServices } from '#dist/assembly/subjects.js';
import { Saved } from '#dist/curation/saved.js';
import { createApp } from '#dist/server/app.js';
import { build } from '#dist/index.js';
import { readSnapshot } from '#dist/snapshot/reader.js';
import { EmbeddedStore } from '#dist/store/embedded.js';
import { sparqlLimits } from '#dist/store/limits.js';
import { BARE_SITE } from '../support/bare-site.js';
import { folderWith } from '../support/folders.js';
import { nexml, obo } from '../support/sources.js';

const TAXA = 200;
const PHENOTYPES = 10;

/** Long names make an answer of 60 MB, far more than a socket holds, from little data. */
const SOURCES = {
  'a.obo': obo([
    ['X:1', 'name: bone'],
    ['Q:1', `name: ${'long '.repeat(6000)}`],
  ]),
  's.xml': nexml({
    characters: [
      {
        states: [Array.from({ length: PHENOTYPES }, (_, count) => ({ e: 'X:1', q: 'Q:1', count }))],
      },
    ],
    otus: Array.from({ length: TAXA }, (_, n) => ({ taxon: `T:${n}`, row: '0' })),
  }),
};

describe('a long answer', () => {
  const logged = [];
  let server, url, store;
  /** How many queries for one taxon's annotations have been started. */
  let slices;

  before(async () => {
    const { directory, manifest } = await build(folderWith(SOURCES), { out: folderWith() });
    ({ server, url } = await listen('127.0.0.1', 0));
    const snapshot = await readSnapshot(directory);
    store = new EmbeddedStore(snapshot, { base: url, limits: sparqlLimits() });
    const select = (query, signal) => {
      if (query.includes('VALUES ?annotated')) slices++;
      return store.select(query, signal);
    };
    const queries = namedQueries();
    const { services } = await openServices(
      {
        queries,
        store: { select },
        snapshot,
        base: url,
        sliceRows: PHENOTYPES,
      },
      new Saved(),
    );
    const log = { warn: (entry) => logged.push(entry), error: (entry) => logged.push(entry) };
    server.on(
      'request',
      createApp({
        ...BARE_SITE,
        base: url,
        manifest,
        queries,
        store,
        log,
        services: () => services,
      }),
    );
  });
  after(() => {
    server.close();
    server.closeAllConnections();
    return store.close();
  });

  /** Look-ups queue with the slices, so a stream that was free to go on would do so among them. */
  async function lookUpUntilStill() {
    for (let still = 0; still < 10;) {
      const before = slices;
      assert.equal((await (await fetch(`${url}term/X:1`)).json()).name, 'bone');
      still = slices === before ? still + 1 : 0;
    }
  }

  /** Starts a request, and reads none of its body. */
  async function unread(path) {
    slices = 0;
    const arrival = once(server, 'request');
    const [response] = await once(get(url + path, { agent: false }), 'response');
    const [, sending] = await arrival;
    await lookUpUntilStill();
    assert.ok(slices > 0 && slices < TAXA / 2, `${slices} of ${TAXA} slices were queried`);
    return { response, sending };
  }

  it('waits for a slow reader while look-ups are answered, and then is whole', async () => {
    const { response } = await unread('phenotypes');
    const { subjects } = JSON.parse(await text(response));
    assert.equal(new Set(subjects.map(({ id }) => id)).size, TAXA);
    assert.ok(subjects.every(({ phenotypes }) => phenotypes.length === PHENOTYPES));
    assert.equal(slices, TAXA);
  });

  for (const media of ['json', 'jsonld', 'yaml', 'csv']) {
    it(`stops querying for ${media} when the client leaves, and logs no fault`, async () => {
      const { response, sending } = await unread(`phenotypes.${media}`);
      const started = slices;
      response.destroy();
      await once(sending, 'close');
      await lookUpUntilStill();
      assert.ok(slices <= started + 1, `${slices - started} more slices were queried`);
      assert.deepEqual(logged, []);
    });
  }
});

import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { readSnapshot } from '#dist/snapshot/reader.js';
import { EmbeddedStore } from '#dist/store/embedded.js';
import { sparqlLimits } from '#dist/store/limits.js';
import { largerSnapshot } from '../support/larger.js';

const ENDLESS = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }';
const COUNT = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c }';
const LOOK_UP =
  'SELECT ?name { <http://purl.obolibrary.org/obo/X_7> <http://www.w3.org/2000/01/rdf-schema#label> ?name }';
const STOPPED = 'A query that is no longer wanted was stopped.';

describe("the store's workers", () => {
  let store, replaced;
  const ask = (query, signal) =>
    store.query({ query, mediaTypes: { solutions: 'text/csv' } }, signal);

  /** Starts a query, and gives the means to abandon it. */
  function started(run) {
    const controller = new AbortController();
    const ended = assert.rejects(run(ENDLESS, controller.signal), { name: 'AbortError' });
    return () => (controller.abort(), ended);
  }

  before(async () => {
    store = new EmbeddedStore(await readSnapshot((await largerSnapshot()).directory), {
      base: 'http://kb.example/',
      limits: sparqlLimits({ timeoutSeconds: 1000 }),
      onReplace: (reason) => replaced.push(reason),
    });
    await store.loaded();
  });
  beforeEach(() => (replaced = []));
  after(() => store.close());

  it('answer look-ups and the endpoint beside any number of heavy services, which end when abandoned', async () => {
    const leavers = [1, 2, 3].map(() => started((query, signal) => store.select(query, signal)));
    for (let round = 0; round < 3; round++) {
      assert.deepEqual(await store.select(LOOK_UP), [{ name: '"bone 7"' }]);
      await ask('ASK {}');
    }
    for (const leave of leavers.toReversed()) await leave();
    assert.equal((await store.select(COUNT)).length, 1);
    assert.deepEqual(replaced, [STOPPED]);
  });

  it("end an abandoned query of the endpoint's long before its limit", async () => {
    await ask('ASK {}');
    await started(ask)();
    await ask('ASK {}');
    assert.deepEqual(replaced, [STOPPED]);
  });

  it('let a short query that is abandoned run to its end, and give its answer to no one else', async () => {
    const controller = new AbortController();
    const left = assert.rejects(ask(LOOK_UP, controller.signal));
    controller.abort();
    await left;
    assert.match(new TextDecoder().decode((await ask('ASK {}')).body), /true/);
    await delay(100);
    assert.deepEqual(replaced, []);
  });
});

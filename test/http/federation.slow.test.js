import assert from 'node:assert/strict';
import { build } from '#dist/index.js';
import { closeAll, opened } from '../support/editors.js';
import { DEMO, folderWith } from '../support/folders.js';
import { proxyTo } from '../support/proxy.js';
import { post, served } from '../support/served.js';
import { obo } from '../support/sources.js';

const LABEL = '<http://www.w3.org/2000/01/rdf-schema#label>';

describe('SERVICE', () => {
  const other = served(DEMO);
  let site, listed, unlisted;
  before(async () => {
    [listed, unlisted] = [await proxyTo(other.url), await proxyTo(other.url)];
    const files = {
      'kb.yaml': JSON.stringify({
        sources: ['a.obo'],
        federation: [`${listed.url}sparql`, `${other.url}sparql`],
      }),
      'a.obo': obo([
        ['X:1', 'name: mine', 'is_a: PATO:0000411', 'relationship: part_of X:2'],
        ['X:2', 'name: also mine', 'is_a: PATO:0000462'],
      ]),
    };
    site = await opened((await build(folderWith(files), { out: folderWith() })).directory, {
      sparql: { timeoutSeconds: 8, maxRows: 50 },
    });
  });
  afterEach(() => (listed.intercept = undefined));
  after(() => (listed.close(), unlisted.close(), closeAll()));

  const join = (service = `<${listed.url}sparql>`, form = 'SELECT ?own ?name') =>
    `PREFIX far: <${listed.url}> ${form} { ?term ${LABEL} ?own ; <http://www.w3.org/2000/01/rdf-schema#subClassOf> ?parent FILTER CONTAINS(?own, "mine") SERVICE ${service} { ?parent ${LABEL} ?name } } ORDER BY ?own`;
  const JOINED = [
    { own: 'also mine', name: 'absent' },
    { own: 'mine', name: 'circular' },
  ];

  it("joins this graph to a listed endpoint's, in every form of query", async () => {
    assert.deepEqual(await site.select(join()), JOINED);
    assert.equal(
      await site.text('sparql?media=csv', post(join('far:sparql'))),
      'own,name\r\nalso mine,absent\r\nmine,circular\r\n',
    );
    assert.equal((await site.json('sparql', post(join(undefined, 'ASK')))).boolean, true);
    assert.match(
      await site.text(
        'sparql?media=nt',
        post(join(undefined, 'CONSTRUCT { ?term <urn:x:parent> ?name }')),
      ),
      /X_1> <urn:x:parent> "circular"/,
    );
  });

  it('joins where either side has blank nodes', async () => {
    listed.intercept = ({ text }, pass) =>
      text.includes('COUNT') ? Promise.resolve({ status: 500 }) : pass();
    assert.deepEqual(await site.select(join()), JOINED);
  });

  it('calls no other, whether it is named, bound, nested or redirected to', async () => {
    for (const service of [
      `<${unlisted.url}sparql>`,
      `SILENT <${unlisted.url}sparql>`,
      `<${listed.url}sparql/../term/X:1>`,
      '?parent',
      `<${listed.url}sparql> { SERVICE <${unlisted.url}sparql> {} } SERVICE <${listed.url}sparql>`,
    ]) {
      assert.match(
        (await site.refusal(400, 'sparql', post(join(service)))).detail,
        /SERVICE may call only/,
      );
    }
    listed.intercept = async () => ({
      status: 307,
      headers: { location: `${unlisted.url}sparql` },
    });
    assert.match(
      (await site.refusal(502, 'sparql', post(join()))).detail,
      /redirects to a URL that is not on the list/,
    );
    assert.deepEqual(unlisted.requests, []);
    listed.intercept = async () => ({ status: 302, headers: { location: `${other.url}sparql` } });
    assert.deepEqual(await site.select(join()), JOINED);
  });

  it('never passes a part of the results for the whole, and recovers', async () => {
    await site.refusal(
      422,
      'sparql',
      post(`SELECT * { SERVICE <${listed.url}sparql> { ?s ${LABEL} ?o } }`),
    );
    for (const intercept of [
      async () => ({ status: 500 }),
      async (_, pass) => ({ ...(await pass()), headers: { 'x-sparql-maxrows': '1' } }),
      async (_, pass) =>
        pass().then((reply) => ({ ...reply, body: reply.body.slice(0, reply.body.length / 2) })),
    ]) {
      listed.intercept = intercept;
      await site.refusal(502, 'sparql', post(join()));
    }
    listed.intercept = async () => ({ status: 500 });
    assert.deepEqual(
      await site.select(join(`SILENT <${listed.url}sparql>`, 'SELECT DISTINCT ?own ?name')),
      [{ own: 'also mine' }, { own: 'mine' }],
    );
    listed.intercept = () => new Promise(() => {});
    await site.refusal(504, 'sparql', post(join()));
    listed.intercept = undefined;
    assert.deepEqual(await site.select(join()), JOINED);
  });

  it('ends a query whose client has left, and does not wait for its limit', async () => {
    const patient = await opened(site.directory, { sparql: { timeoutSeconds: 1000 } });
    const leaving = new AbortController();
    listed.intercept = () => (leaving.abort(), new Promise(() => {}));
    await assert.rejects(patient.get('sparql', { ...post(join()), signal: leaving.signal }));
    listed.intercept = undefined;
    assert.deepEqual(await patient.select(join()), JOINED);
  });
});

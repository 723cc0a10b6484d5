import assert from 'node:assert/strict';
import { validate } from '@readme/openapi-parser';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

const FILTERS = ['subject', 'entity', 'quality', 'pub', 'type', 'parts', 'related', 'inherited'];

/** Every route, with parameters that clients rely on. */
const ROUTES = {
  '/': [],
  '/health': [],
  '/metrics': [],
  '/openapi.json': [],
  '/context.jsonld': [],
  '/queries': [],
  '/queries/{name}': ['name'],
  '/sparql': ['query'],
  '/problems': ['file', 'kind', 'severity'],
  '/timestamp': ['media'],
  '/term/{id}': ['id'],
  '/term/search': ['text', 'name', 'syn', 'def', 'ontology', 'obsolete', 'limit'],
  '/term/search/{text}': ['text', 'ontology'],
  '/term/{id}/homology': ['id'],
  '/phenotypes': [...FILTERS, 'group', 'shape', 'limit', 'offset'],
  '/phenotypes/summary': [...FILTERS, 'examples'],
  '/phenotypes/source/{id}': ['id'],
  '/phenotypes/summary/anatomy/{entity}': ['entity', 'parts'],
  '/phenotypes/summary/gene/{id}': ['id'],
  '/phenotypes/anatomy/{entity}/taxa/{quality}': ['entity', 'quality', 'attribute', 'parts'],
  '/phenotypes/anatomy/{entity}/genes/{quality}': ['entity', 'quality', 'attribute', 'parts'],
};

describe('/openapi.json', () => {
  const site = served(DEMO, { base: 'https://example.org/kb' });
  let api;
  before(async () => (api = await site.json('openapi.json')));
  const parameter = (route, name) =>
    api.paths[route].get.parameters.find((found) => found.name === name);

  it('is valid, with no warnings', async () => {
    const { valid, errors = [], warnings } = await validate(structuredClone(api));
    assert.deepEqual({ valid, errors, warnings }, { valid: true, errors: [], warnings: [] });
  });

  it('has every route, under the public URL', async () => {
    const { services } = await site.json('');
    assert.deepEqual(
      Object.keys(api.paths).sort(),
      [
        ...new Set([
          '/login',
          '/logout',
          ...Object.keys(ROUTES),
          ...services.map(({ route }) => route),
        ]),
      ].sort(),
    );
    assert.deepEqual(api.servers, [{ url: 'https://example.org/kb' }]);
  });

  it('gives each route its own defaults', () => {
    const routes = ['/phenotypes', '/phenotypes/summary/anatomy/{entity}'];
    assert.deepEqual(
      routes.map((route) => parameter(route, 'parts').schema.default),
      [false, true],
    );
    assert.deepEqual(parameter('/phenotypes', 'type').schema.enum, ['evo', 'devo']);
  });

  for (const [route, names] of Object.entries(ROUTES)) {
    it(`tells the truth about ${route}`, async () => {
      const { parameters, responses } = api.paths[route].get;
      assert.deepEqual(
        names.filter((name) => !parameter(route, name)),
        [],
      );

      const { phenotypes } = await site.json('phenotypes?shape=flat&limit=1');
      const values = {
        id:
          { source: phenotypes[0].id, summary: 'ZDB-GENE-050107-6' }[route.split('/')[2]] ??
          'FISH:0010',
        entity: 'FISH:0010',
        quality: 'PATO:0000001',
        text: 'scale',
        name: 'timestamp',
        query: 'ASK {}',
      };
      const query = parameters
        .filter((found) => found.in === 'query' && (found.required || 'default' in found.schema))
        .map(({ name, schema }) => [name, schema.default ?? values[name]]);
      const path = `${route.slice(1).replace(/\{(\w+)\}/g, (_, name) => values[name])}?${new URLSearchParams(query)}`;
      const types = Object.keys(responses[200].content);
      // Which types /sparql offers depends on the form of the query.
      for (const accept of route === '/sparql' ? types.slice(0, 1) : types) {
        const response = await site.get(path, { headers: { accept } });
        const text = await response.text();
        assert.equal(response.status, 200, text);
        assert.equal(response.headers.get('content-type').split(';')[0], accept);
      }
    });
  }
});

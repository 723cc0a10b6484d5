import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { validate } from '@readme/openapi-parser';
import { parse } from 'csv-parse/sync';
import jsonld from 'jsonld';
import { RESERVED_PATHS, namedQueries } from '#dist/assembly/queries.js';
import { build, serve } from '#dist/index.js';
import { DEMO, folderWith } from '../support/folders.js';
import { graphOfRdf } from '../support/rdf.js';
import { client, served } from '../support/served.js';

const ONTOLOGY = `ontology: x\n${[
  ['1', 'fin'],
  ['2', 'ray', '1'],
  ['3', '=spine', '1'],
  ['4', 'radial', '1'],
]
  .map(
    ([id, name, whole]) =>
      `\n[Term]\nid: X:${id}\nname: ${name}\n${whole ? `relationship: part_of X:${whole}\n` : ''}`,
  )
  .join('')}`;

const PARTS = `# route: /term/{whole}/pieces
# parameters:
#   whole: {type: term}
#   most: {type: count, default: 10}
#   named: {type: text}

select ?id ?name (strlen(?name) as ?total) ?label {
  ?id obo:BFO_0000050 $whole ; rdfs:label ?name
  #if named
  filter (?name = $named)
  #end
} order by desc(?name) limit $most
`;

const kb = (files) => ({
  'kb.yaml': 'sources: [.]\nqueries: own/\n',
  'x.obo': ONTOLOGY,
  ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`own/${name}`, text])),
});

describe('a user’s own service', () => {
  const site = served(
    kb({
      'pieces.rq': PARTS,
      'taxon.rq':
        '# route: /sizes\nSELECT ?part (STRLEN(?name) AS ?size) {\n#include named-parts\n}',
      'named-parts.rq': '?part obo:BFO_0000050 [] ; rdfs:label ?name .',
      'taxon.frame.json': '{ "pieces": [{ "$term": "?part", "letters": "?size" }] }',
      'context.jsonld':
        '{ "@context": { "ex": "http://example.org/", "pieces": "ex:piece", "letters": { "@id": "ex:letters" } } }',
      'everything.rq': '# route: /everything\nSELECT * { ?s ?p ?o }',
    }),
    { sparql: { maxRows: 50 } },
  );
  const PATH = 'term/X:1/pieces';

  it('needs only a route and a SELECT, and keeps the rows in their order', async () => {
    const row = (id, name) => ({ id: { id, name }, name, total: name.length });
    assert.deepEqual(await site.json(PATH), {
      solutions: [row('X:2', 'ray'), row('X:4', 'radial'), row('X:3', '=spine')],
      total: 3,
    });
    assert.deepEqual(
      site.manifest.sources.map(({ name }) => name),
      ['x.obo'],
    );
  });

  it('has typed parameters, and pages', async () => {
    const names = async (query) =>
      (await site.json(`${PATH}?${query}`)).solutions.map(({ name }) => name);
    assert.deepEqual(await names('most=1'), ['ray']);
    assert.deepEqual(await names('named=radial'), ['radial']);
    assert.deepEqual(await names(`named=${encodeURIComponent('") || true || ("')}`), []);
    assert.deepEqual(await names('offset=1&limit=1'), ['radial']);
    assert.equal((await site.refusal(400, `${PATH}?most=many`)).parameter, 'most');
    await site.refusal(404, 'term/X:9/pieces');
  });

  it('has a table, a page and an entry in the OpenAPI description', async () => {
    assert.deepEqual(parse(await site.text(`${PATH}.csv?offset=2`)), [
      ['id', 'name', 'total', 'label'],
      ['X:3', "'=spine", '6', ''],
    ]);
    assert.match(await site.text(`${PATH}.html`), /<a [^>]*href="[^"]*X:4"[^>]*>radial</);
    assert.match(await site.text('api.html'), /\/term\/\{whole\}\/pieces/);
    const description = await site.json('openapi.json');
    const [whole] = description.paths['/term/{whole}/pieces'].get.parameters;
    assert.deepEqual([whole.name, whole.in, whole.required], ['whole', 'path', true]);
    assert.ok((await validate(description)).valid);
  });

  for (const path of [PATH, 'sizes']) {
    it(`has the triples that a JSON-LD processor finds in its JSON, at /${path}`, async () => {
      const canonical = (input, options) =>
        jsonld.canonize(input, { algorithm: 'RDFC-1.0', safe: true, ...options });
      const triples = await canonical(await site.text(`${path}.nt`), {
        inputFormat: 'application/n-quads',
      });
      assert.equal(triples, await canonical(await site.json(`${path}.jsonld`)));
      assert.equal(
        await graphOfRdf(await site.text(`${path}.rdf`), 'application/rdf+xml'),
        await graphOfRdf(await site.text(`${path}.ttl`), 'text/turtle'),
      );
      assert.match(
        triples,
        path === PATH ? /vocab#column_name> "radial"/ : /X_4> <http:\/\/example.org\/letters> "6"/,
      );
    });
  }

  it('may have a frame and terms of its own, and the name of one of phenokb’s', async () => {
    assert.deepEqual((await site.json('sizes')).pieces.at(-1), {
      id: 'X:2',
      name: 'ray',
      letters: 3,
    });
    assert.match(await site.text('queries/own-taxon'), /STRLEN/);
  });

  it('runs under the endpoint’s limits', async () => {
    assert.match(
      (await site.refusal(422, 'everything')).detail,
      /^own\/everything\.rq: .* more than 50 solutions/,
    );
  });

  it('keeps its route if a later phenokb has the same one', async () => {
    const folder = folderWith();
    cpSync(site.directory, folder, { recursive: true });
    const path = join(folder, 'manifest.json');
    writeFileSync(path, readFileSync(path, 'utf8').replace('route: /sizes', 'route: /timestamp'));
    const server = await serve(folder, { port: 0 });
    try {
      assert.equal((await client({ url: server.url }).json('timestamp')).pieces.length, 3);
    } finally {
      await server.close();
    }
  });

  it('cannot take the path of any other route', async () => {
    const services = namedQueries()
      .services()
      .map(({ route }) => route);
    const others = Object.keys((await site.json('openapi.json')).paths).filter(
      (path) => !services.includes(path) && !/pieces|sizes|everything|^\/$/.test(path),
    );
    assert.deepEqual(
      others.filter((path) => !RESERVED_PATHS.includes(/[^/.]+/.exec(path)[0])),
      [],
    );
  });

  const ROUTE = '# route: /mine\n';
  for (const [what, files, message] of [
    [
      'bad SPARQL',
      { 'a.rq': `${ROUTE}\nSELECT * {\n  ?s ?p\n}\n` },
      /^own\/a\.rq:5: Syntax error: "}" is not expected/,
    ],
    [
      'bad SPARQL under a condition',
      {
        'a.rq': `${ROUTE}# parameters: {x: {type: boolean}}\nSELECT * {\n#if x\n?s nope:p ?o\n#end\n}`,
      },
      /^own\/a\.rq:5: .*"nope:"/,
    ],
    [
      'bad SPARQL in an included file',
      { 'a.rq': `${ROUTE}SELECT * {\n#include b\n}`, 'b.rq': '\n?s ?p ?o ?x' },
      /^own\/b\.rq:2: /,
    ],
    [
      'a file that is not there to include',
      { 'a.rq': `${ROUTE}SELECT * {\n#include b\n}` },
      /^own\/a\.rq:3: There is no query "b"/,
    ],
    [
      'an unknown type',
      { 'a.rq': `${ROUTE}# parameters:\n#   x: {type: colour}\nSELECT * {}` },
      /^own\/a\.rq:3: parameters, x, type/,
    ],
    [
      'an undeclared parameter',
      { 'a.rq': `${ROUTE}SELECT * {\n$x ?p ?o }` },
      /^own\/a\.rq:3: "x" is used/,
    ],
    [
      'a key that needs code',
      { 'a.rq': `${ROUTE}# index: search\nSELECT * {}` },
      /^own\/a\.rq:2: "index" is not a known key/,
    ],
    [
      'another form of query',
      { 'a.rq': `${ROUTE}ASK {}` },
      /^own\/a\.rq:2: A service must be a SELECT/,
    ],
    [
      'a service’s route',
      { 'a.rq': '# route: /term/{x}\n# parameters: {x: {type: term}}\nSELECT * {}' },
      /^own\/a\.rq:1: .*would hide one of phenokb/,
    ],
    [
      'the endpoint’s route',
      { 'a.rq': '# route: /sparql\nSELECT * {}' },
      /^own\/a\.rq:1: .*would hide/,
    ],
    [
      'a route twice',
      { 'a.rq': `${ROUTE}SELECT * {}`, 'b.rq': `${ROUTE}SELECT * {}` },
      /^own\/b\.rq:1: .*one of own\/a\.rq/,
    ],
    ['a query with no route', { 'a.rq': 'SELECT * {}' }, /^own\/a\.rq:1: .*no route/],
    [
      'a frame that is not JSON',
      { 'a.rq': `${ROUTE}SELECT * {}`, 'a.frame.json': '{\n"name": "a"\n"total": 1 }' },
      /^own\/a\.frame\.json:3: Not valid JSON/,
    ],
    [
      'an undefined key',
      { 'a.rq': `${ROUTE}SELECT ?c {}`, 'a.frame.json': '{\n"colour": "?c" }' },
      /^own\/a\.frame\.json:2: .*"colour"/,
    ],
    [
      'a variable that is not selected',
      { 'a.rq': `${ROUTE}SELECT ?c {}`, 'a.frame.json': '{ "name": "?d" }' },
      /^own\/a\.rq: Its frame uses \?d/,
    ],
    [
      'a term of phenokb’s',
      {
        'a.rq': `${ROUTE}SELECT * {}`,
        'context.jsonld': '{ "@context": {\n"name": "http://a/b" } }',
      },
      /^own\/context\.jsonld:2: phenokb defines "name"/,
    ],
    ['no query', { 'notes.txt': '' }, /^kb\.yaml: queries: "own\/" is no folder with a \.rq file/],
  ]) {
    it(`stops the build, and names the place, with ${what}`, () =>
      assert.rejects(build(folderWith(kb(files)), { out: folderWith() }), { message }));
  }
});

describe('the demo’s own service', () => {
  const site = served(DEMO);

  it('lists taxa that /phenotypes says lack the scale', async () => {
    const { solutions } = await site.json('lacking/FISH:0010');
    const { subjects } = await site.json(
      'phenotypes?entity=FISH:0010&quality=PATO:0000462&type=evo',
    );
    assert.ok(solutions.length > 0);
    for (const { taxon } of solutions)
      assert.ok(
        subjects.some(({ id }) => id === taxon.id),
        taxon.id,
      );
  });
});

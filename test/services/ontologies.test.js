import assert from 'node:assert/strict';
import { BONES, COLOURS, ids, term } from '../support/lookup.js';
import { SCALES } from '../support/scales.js';
import { served } from '../support/served.js';
import { obo } from '../support/sources.js';

const OBO = 'http://purl.obolibrary.org/obo/';

const posted = (body, type = 'application/json') => ({
  method: 'POST',
  body: typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body,
  headers: { 'content-type': type },
});

describe('the ontology services', () => {
  const site = served({
    'kb.yaml': `sources: [o/]\ncategories: {b: [anatomy, Fish]}\nprefixes: {MY: 'https://my.example/id/'}`,
    'o/b.obo': BONES,
    'o/colours.ttl': COLOURS,
    'o/c.obo': obo(
      [
        term('C:1', 'spine', 'is_a: B:1', 'relationship: part_of GO:404', 'xref: B:91'),
        term('C:2', 'spinelet', 'is_a: C:1', 'is_a: GO:404', 'equivalent_to: B:10'),
        ['MY:1'],
        term('B:1', 'stale bone', 'def: "A stale copy." []', 'is_obsolete: true'),
      ],
      `ontology: c\nimport: ${OBO}b.owl\nimport: ${OBO}go.owl`,
    ),
  });

  describe('/ontologies', () => {
    const found = async (query) => ids((await site.json(`ontologies?${query}`)).ontologies).sort();

    it('finds them by any part of an id or a title, and by category, in any case', async () => {
      assert.deepEqual(await found(''), ['b', 'c', 'colours']);
      assert.deepEqual(await found('name=FISHES'), ['b']);
      assert.deepEqual(await found('name=C'), ['c', 'colours']);
      assert.deepEqual(await found('category=fish'), ['b']);
      assert.deepEqual(await found('category=fish&name=colour'), []);
    });

    it('gives the title, version, licence, counts and subsets of one', async () => {
      const b = await site.json('ontologies/b');
      assert.equal(b.title, 'Bones of fishes');
      assert.equal(b.version, '2020-01-02');
      assert.equal(b.license, 'https://creativecommons.org/licenses/by/4.0/');
      assert.deepEqual(b.counts, {
        term_count: 10,
        obsolete_count: 2,
        instance_count: 1,
        relation_count: 2,
      });
      assert.deepEqual(b.subsets, [
        { name: 'core', description: 'The core', term_count: 2 },
        { name: 'unused', description: 'Nothing yet', term_count: 0 },
      ]);
      assert.ok(b.metadata.some(({ value }) => value === 'Bones of fishes'));
    });

    it('tells resolved imports from others, and has null for what is not stated', async () => {
      const c = await site.json('ontologies/C');
      assert.deepEqual(ids(c.imports), ['b']);
      assert.deepEqual(c.unresolved_imports, [`${OBO}go.owl`]);
      assert.deepEqual([c.title, c.version, c.license], [null, null, null]);
    });

    it('refuses an unknown ontology or subset', async () => {
      await site.refusal(404, 'ontologies/zz');
      await site.refusal(404, 'ontologies/zz/terms');
      await site.refusal(404, 'ontologies/b/terms?subset=zz');
      await site.refusal(400, 'ontologies/b/terms?select=twigs');
    });
  });

  describe('/ontologies/{id}/terms', () => {
    const CASES = {
      'b/terms': 'B:1 B:10 B:2 B:3 B:4 B:5 B:6 B:7 B:8 B:9',
      'b/terms?name=bone': 'B:1',
      'b/terms?name=Bone': '',
      'b/terms?name=old bone': '',
      'b/terms?name=old bone&obsolete=true': 'B:11',
      'b/terms?subset=core': 'B:1 B:3',
      'b/terms?subset=unused': '',
      'b/terms?type=named_individual': 'B:20',
      'b/terms?type=owl:ObjectProperty': 'OBO_REL:develops_from OBO_REL:part_of',
      'b/terms?select=roots': 'B:1 B:10 B:4 B:6 B:7 B:8',
      'b/terms?select=roots&subset=core': 'B:1',
      'b/terms?select=leaves': 'B:10 B:3 B:4 B:5 B:7 B:8 B:9',
      'b/terms?select=singletons': 'B:10',
      'b/terms?select=singletons&type=named_individual': '',
      'b/terms?select=dangling': '',
      'c/terms': 'C:1 C:2 MY:1',
      'c/terms?select=singletons': 'MY:1',
      'colours/terms?name=rouge': 'hue:red',
      'colours/terms?select=roots': 'hue:any',
    };
    for (const [path, expected] of Object.entries(CASES)) {
      it(`lists ${path}`, async () => {
        const { terms, total } = await site.json(`ontologies/${path}`);
        assert.equal(ids(terms).sort().join(' '), expected);
        assert.equal(total, terms.length);
      });
    }

    it('gives obsolete terms their replacements', async () => {
      const { terms } = await site.json('ontologies/b/terms?select=obsoletes');
      assert.deepEqual(
        terms.map((found) => [found.id, ids(found.replaced_by), ids(found.consider)]),
        [
          ['B:11', ['B:1'], []],
          ['B:12', [], ['B:6']],
        ],
      );
    });

    it('says what refers to a dangling term', async () => {
      const { terms } = await site.json('ontologies/c/terms?select=dangling');
      assert.deepEqual(
        terms.map((found) => [found.id, ids(found.referenced_by)]),
        [['GO:404', ['C:1', 'C:2']]],
      );
    });

    it('pages in the order of names', async () => {
      const { terms, total } = await site.json('ontologies/b/terms?limit=2&offset=1');
      assert.deepEqual([ids(terms), total], [['B:8', 'B:1'], 10]);
    });
  });

  describe('/terms', () => {
    const ASKED = ['B:11', 'Z:0', 'B:91', `${OBO}B_3`, 'MY:1', 'B:11'];
    const old = {
      id: 'B:11',
      name: 'old bone',
      requested: 'B:11',
      definition: null,
      obsolete: true,
    };
    const live = { definition: null, obsolete: false };
    const ANSWER = {
      terms: [
        old,
        { ...live, id: 'B:1', name: 'bone', requested: 'B:91', definition: 'Hard tissue.' },
        { ...live, id: 'B:3', name: 'opercle', requested: `${OBO}B_3` },
        { ...live, id: 'MY:1', name: 'MY:1', requested: 'MY:1' },
        old,
      ],
      unknown: ['Z:0'],
    };

    it("answers in the order asked, from each term's own ontology, however it is asked", async () => {
      const form = posted(`id=${ASKED.join('+')}`, 'application/x-www-form-urlencoded');
      assert.deepEqual(await site.json(`terms?id=${ASKED}`), ANSWER);
      assert.deepEqual(await site.json('terms', posted({ id: ASKED })), ANSWER);
      assert.deepEqual(await site.json('terms', form), ANSWER);
    });

    it('takes 10,000 ids, and no more', async () => {
      const id = Array.from({ length: 10_000 }, (_, index) => `B:${index}`);
      const { terms, unknown } = await site.json('terms', posted({ id }));
      assert.deepEqual([terms.length, unknown.length], [14, 9986]);
      await site.refusal(400, 'terms', posted({ id: [...id, 'B:1'] }));
    });

    it('refuses a body that it cannot use', async () => {
      for (const body of ['{', '["B:1"]', '{}', { id: [{}] }, { id: null }, Buffer.from([255])])
        await site.refusal(400, 'terms', posted(body));
      assert.equal((await site.refusal(400, 'terms', posted({ ids: 'B:1' }))).parameter, 'ids');
      await site.refusal(415, 'terms', posted('B:1', 'text/plain'));
      await site.refusal(413, 'terms', posted({ id: 'x'.repeat(2 ** 20) }));
    });
  });

  describe('lang', () => {
    for (const [lang, name, definition] of [
      ['', 'red', 'Like blood.'],
      ['FR', 'rouge', 'Comme le sang.'],
      ['fr-CA', 'rouge', 'Comme le sang.'],
      ['pt', 'vermelho', 'Like blood.'],
      ['de', 'red', 'Like blood.'],
    ]) {
      it(`"${lang}" gives ${name}`, async () => {
        const [listed] = (await site.json(`terms?id=hue:red&lang=${lang}`)).terms;
        for (const found of [listed, await site.json(`term/hue:red?lang=${lang}`)])
          assert.deepEqual([found.name, found.definition], [name, definition]);
        const { children } = await site.json(`term/hue:any/graph?lang=${lang}`);
        assert.equal(children[0].target.name, name);
      });
    }

    it('must be a language tag', async () => {
      assert.equal((await site.refusal(400, 'terms?id=B:1&lang=f_r')).parameter, 'lang');
    });
  });

  describe('/mappings', () => {
    const CASES = {
      'mappings?id=FMA:1': ['B:1 FMA:1', 'B:2 FMA:1'],
      [`mappings?id=${OBO}FMA_1`]: ['B:1 FMA:1', 'B:2 FMA:1'],
      'mappings?id=FMA:1&direction=from': [],
      'mappings?id=B:1': ['B:1 FMA:1', 'C:1 B:91', 'hue:red B:1'],
      'term/B:91/mappings': ['B:1 FMA:1', 'C:1 B:91', 'hue:red B:1'],
      'mappings?id=B:1&direction=to': ['C:1 B:91', 'hue:red B:1'],
      'mappings?id=B:1&prefix=hue': ['hue:red B:1'],
      'mappings?id=B:1,B:3&prefix=mesh': ['B:3 MESH:3'],
      'mappings?id=B:1&prefix=FM': [],
      'mappings?id=B:10': ['C:2 B:10'],
      'mappings?id=B:9': [],
    };
    for (const [path, expected] of Object.entries(CASES)) {
      it(`answers ${path}`, async () => {
        const { mappings } = await site.json(path);
        const pairs = mappings.map(({ subject, object }) => `${subject.id} ${object}`);
        assert.deepEqual(pairs.sort(), expected);
      });
    }

    it('names the target only if it is loaded', async () => {
      const { mappings } = await site.json('mappings', posted({ id: ['C:1', 'B:3'] }));
      assert.deepEqual(
        mappings.map(({ target }) => target),
        [undefined, { id: 'B:1', name: 'bone' }],
      );
      await site.refusal(404, 'term/FMA:1/mappings');
    });
  });

  describe('/prefixes', () => {
    it('lists the built-in ones, those of the sources and those of kb.yaml', async () => {
      const { prefixes } = await site.json('prefixes');
      const of = (name) => prefixes.find(({ prefix }) => prefix === name).expansion;
      assert.deepEqual(['owl', 'B', 'hue', 'MY'].map(of), [
        'http://www.w3.org/2002/07/owl#',
        `${OBO}B_`,
        'http://example.org/hue/',
        'https://my.example/id/',
      ]);
    });

    it('expands and contracts ids, whether or not a term has them', async () => {
      const pairs = [
        ['MY:7', 'https://my.example/id/7'],
        ['B:404', `${OBO}B_404`],
      ];
      for (const [route, side, stranger] of [
        ['expand', 0, 'NOPE:1'],
        ['contract', 1, 'https://else.example/1'],
      ]) {
        const id = [stranger, ...pairs.map((pair) => pair[side])];
        assert.deepEqual(await site.json(`prefixes/${route}?id=${id}`), {
          ids: pairs.map((pair) => ({ requested: pair[side], curie: pair[0], expansion: pair[1] })),
          unknown: [stranger],
        });
      }
    });
  });
});

describe("an ontology's category", () => {
  const site = served({
    ...SCALES,
    'o/terms.obo': obo([['A:scale'], ['A:fin']], 'ontology: a'),
    'o/q.obo': obo([['Q:absent']]),
    'o/t.obo': obo([['T:carp']]),
    'o/r.obo': obo(['[Typedef]\nid: near']),
  });

  it('is what the annotations use its terms as', async () => {
    const { ontologies } = await site.json('ontologies');
    assert.deepEqual(
      ontologies.map(({ id, categories }) => `${id} ${categories}`),
      ['a anatomy', 'q quality', 'r relations', 't taxonomy'],
    );
  });
});

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Client, ServiceError } from 'phenokb/client';
import { addUsers, passwordOf } from '../support/editors.js';
import { EDA, SCALES } from '../support/scales.js';
import { served } from '../support/served.js';
import { obo } from '../support/sources.js';

const AWKWARD = ['X:a.ttl', 'X:b/c?d#e%20', 'http://example.org/x#y'];

describe('the client', () => {
  const site = served(
    { ...SCALES, 'o/awkward.obo': obo(AWKWARD.map((id) => [id])) },
    { prepare: addUsers },
  );
  let kb;
  before(() => (kb = new Client(site.url.slice(0, -1))));

  /** For each method, its arguments before the options, some options, and the request that it means. */
  const CALLS = {
    timestamp: [[], {}, 'timestamp'],
    term: [['A:fin'], {}, 'term/A:fin'],
    search: [
      ['SCALE'],
      { ontology: ['A', 'T'], obsolete: true },
      'term/search?text=SCALE&ontology=A,T&obsolete=true',
    ],
    homology: [['A:ray'], {}, 'term/A:ray/homology'],
    phenotypes: [
      [],
      { entity: 'A:fin', parts: true, group: 'root' },
      'phenotypes?entity=A:fin&parts=true&group=root',
    ],
    summary: [[], { subject: EDA, examples: 2 }, `phenotypes/summary?subject=${EDA}&examples=2`],
    anatomySummary: [['A:fin'], { parts: false }, 'phenotypes/summary/anatomy/A:fin?parts=false'],
    taxonAnnotations: [
      ['A:fin', 'Q:round'],
      { attribute: true },
      'phenotypes/anatomy/A:fin/taxa/Q:round?attribute=true',
    ],
    genotypeAnnotations: [
      ['A:scale', 'Q:any'],
      { offset: 1 },
      'phenotypes/anatomy/A:scale/genes/Q:any?offset=1',
    ],
    geneSummary: [[EDA], { limit: 0 }, `phenotypes/summary/gene/${EDA}?limit=0`],
    problems: [[], { kind: 'normal-row' }, 'problems?kind=normal-row'],
    ontologies: [[], { name: 'awk' }, 'ontologies?name=awk'],
    ontology: [['terms'], {}, 'ontologies/terms'],
    terms: [['terms'], { select: 'roots' }, 'ontologies/terms/terms?select=roots'],
    graph: [
      ['A:fin'],
      { exclude: ['is_a', 'part_of'], up: 1 },
      'term/A:fin/graph?exclude=is_a,part_of&up=1',
    ],
    labels: [[['A:fin', 'A:9']], { lang: 'fr' }, 'terms?id=A:fin,A:9&lang=fr'],
    mappings: [[['A:fin', 'A:old']], { limit: 1, prefix: null }, 'mappings?id=A:fin,A:old&limit=1'],
    matrix: [['A:fin'], { variable_only: false }, 'matrix?entity=A:fin&variable_only=false'],
    trait: [['A:scale'], { quality: 'Q:absent' }, 'trait?entity=A:scale&quality=Q:absent'],
    changes: [[], { entity: 'A:fin', parts: true }, 'changes?entity=A:fin&parts=true'],
    candidates: [[], { entity: 'scale', limit: 1 }, 'candidates?entity=A:scale&limit=1'],
    why: [[], { taxon: 'carp', entity: 'fin' }, 'why?taxon=T:carp&entity=A:fin'],
    object: [['taxon', 'T:catfish'], {}, 'taxon/T:catfish'],
    find: [['fin'], { type: ['term', 'phenotype'] }, 'search?text=fin&type=term,phenotype'],
    prefixes: [[], {}, 'prefixes'],
    statements: [[], { taxa: ['T:catfish'] }, 'statements?taxa=T:catfish'],
    expand: [[['A:1']], {}, 'prefixes/expand?id=A:1'],
    validate: [[], { severity: 'error' }, 'validate?severity=error'],
    similar: [
      [['A:fin|Q:small', 'A:9']],
      { corpus: 'taxa', limit: 2 },
      'analyze/phenotypes?input_items=A:fin|Q:small,A:9&corpus=taxa&limit=2',
    ],
    compare: [
      [['T:carp'], ['A:fin', 'A:ray']],
      { measure: 'lin' },
      'compare/T:carp/A:fin,A:ray?measure=lin',
    ],
    sufficiency: [
      [[{ id: 'A:fin', isPresent: false }]],
      { absent_weight: 0.5 },
      'score?annotation_profile={"features":[{"id":"A:fin","isPresent":false}]}&absent_weight=0.5',
    ],
    enrichment: [
      [['A:fin', 'A:ray']],
      { corpus: 'taxa' },
      'enrichment?input_items=A:fin,A:ray&corpus=taxa',
    ],
    sparql: [['ASK { ?s ?p "a+b&c" }'], {}, 'sparql?query=ASK { ?s ?p "a%2Bb%26c" }'],
  };

  for (const [method, [leading, options, path]] of Object.entries(CALLS)) {
    it(`has ${method}, which gives what /${path} does`, async () => {
      assert.deepEqual(await kb[method](...leading, options), await site.json(path));
    });

    it(`has ${method}, which can be aborted`, async () => {
      const controller = new AbortController();
      const call = kb[method](...leading, { ...options, signal: controller.signal });
      controller.abort();
      await assert.rejects(call, { name: 'AbortError' });
    });
  }

  it('follows an annotation to its source', async () => {
    const { subjects } = await kb.phenotypes({ subject: 'T:catfish', entity: 'A:fin' });
    const { sources } = await kb.source(subjects[0].phenotypes[0].id);
    assert.deepEqual(
      sources.map((source) => source.character_text),
      ['Fin'],
    );
  });

  it('logs in, and saves, replaces and removes a statement', async () => {
    const login = await kb.logIn('ann', passwordOf('ann'));
    const statement = { subject: 'T:catfish', entity: 'A:fin', quality: 'Q:round', count: 1 };
    await assert.rejects(
      kb.save([{ ...statement, entity: 'A:9' }], login),
      ({ errors }) => errors[0].field === 'entity',
    );
    await kb.save('GT=T:catfish E=A:fin Q=Q:round', { ...login, dry_run: true });
    await kb.save([statement], login);
    const {
      statements: [saved, ...others],
    } = await kb.statements({ author: 'ann' });
    assert.deepEqual([saved.count, others], [1, []]);
    await kb.replace({ ...saved, count: 2 }, login);
    await assert.rejects(kb.remove(saved, login), { status: 412 });
    assert.equal((await kb.remove({ id: saved.id }, login)).statements[0].version, 3);
    await kb.logOut(login);
    await assert.rejects(kb.save([statement], login), { status: 401 });
  });

  it('is tested in every method', () => {
    assert.deepEqual(
      Object.getOwnPropertyNames(Client.prototype).sort(),
      [
        'constructor',
        'source',
        'request',
        'logIn',
        'logOut',
        'save',
        'replace',
        'remove',
        ...Object.keys(CALLS),
      ].sort(),
    );
  });

  it('sends any id whole', async () => {
    for (const id of AWKWARD) assert.equal((await kb.term(id)).id, id);
  });

  it('leaves out an option that is undefined or null, as an empty form field gives', async () => {
    assert.equal((await kb.phenotypes({ subject: undefined, entity: null })).total, 5);
  });

  it('sends its filters in a browser whose URLSearchParams has no size', async () => {
    const { prototype } = URLSearchParams;
    const size = Object.getOwnPropertyDescriptor(prototype, 'size');
    delete prototype.size;
    const call = kb.phenotypes({ subject: EDA });
    Object.defineProperty(prototype, 'size', size);
    assert.equal((await call).total, 1);
  });

  it("rejects with the server's status, reason and parameter", async () => {
    await assert.rejects(kb.summary({ entity: 'A:9' }), ServiceError);
    await assert.rejects(kb.summary({ entity: 'A:9' }), {
      status: 404,
      parameter: 'entity',
      message: /"A:9"/,
    });
    await assert.rejects(kb.search('fin', { limit: -1 }), { status: 400, parameter: 'limit' });
    await assert.rejects(kb.sparql('SELEC'), { name: 'ServiceError', status: 400 });
  });

  it('asks for any other route or format', async () => {
    const response = await kb.request('/term/A:fin', { headers: { accept: 'text/obo' } });
    assert.match(await response.text(), /^\[Term\]\nid: A:fin\n/);
    const { problem } = await kb.request('sparql?query=ASK').catch((error) => error);
    assert.deepEqual([problem.fault, problem.line], ['syntax', 1]);
  });

  it("uses the fetch it is given, under a base with a path, and survives a proxy's error page", async () => {
    const urls = [];
    const fetch = async (url) => {
      urls.push(url);
      return new Response('<h1>Bad Gateway</h1>', { status: 502 });
    };
    await assert.rejects(new Client(new URL('https://example.org/kb'), { fetch }).timestamp(), {
      status: 502,
      message: 'The server answered 502.',
    });
    assert.deepEqual(urls, ['https://example.org/kb/timestamp.json']);
  });

  it('imports nothing, so a browser can load it as it stands', () => {
    const code = readFileSync(new URL(import.meta.resolve('phenokb/client')), 'utf8');
    assert.match(code, /export class Client/);
    assert.doesNotMatch(code, /^(import|export .* from) /m);
  });
});

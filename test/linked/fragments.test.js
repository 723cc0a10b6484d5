import assert from 'node:assert/strict';
import { QueryEngine } from '@comunica/query-sparql';
import { parse } from 'oxigraph';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

const LABEL = 'http://www.w3.org/2000/01/rdf-schema#label';

describe('Triple Pattern Fragments', () => {
  const site = served(DEMO);
  async function fragment(pattern) {
    const quads = parse(await site.text(`fragments.trig?${new URLSearchParams(pattern)}`), {
      format: 'application/trig',
    });
    const control = (name) =>
      quads.find(({ predicate }) => predicate.value.endsWith(`core#${name}`))?.object.value;
    return {
      data: quads.filter(({ graph }) => graph.termType === 'DefaultGraph'),
      total: Number(control('totalItems')),
      next: control('next'),
    };
  }
  async function comunica(query, source) {
    const bindings = await (
      await new QueryEngine().queryBindings(query, { sources: [source] })
    ).toArray();
    return bindings.map((row) => `${row.get('a').value} ${row.get('b').value}`).sort();
  }

  it('page through each matching triple once', async () => {
    const found = [];
    let page = 0;
    for (let more = true; more;) {
      const { data, next } = await fragment({ predicate: LABEL, page: ++page });
      found.push(
        ...data.map(
          ({ subject, object }) =>
            `${subject.value.includes('/.well-known/genid/') ? '' : subject.value} ${object.value}`,
        ),
      );
      more = next !== undefined;
    }
    const expected = (
      await site.select(`SELECT ?s ?o { ?x <${LABEL}> ?o BIND (IF(isBlank(?x), "", ?x) AS ?s) }`)
    ).map(({ s, o }) => `${s} ${o}`);
    assert.ok(page > 2);
    assert.deepEqual(found.sort(), expected.sort());
    assert.equal((await fragment({ predicate: LABEL })).total, expected.length);
  });

  it('match literals, and whole triples', async () => {
    const total = async (pattern) => (await fragment(pattern)).total;
    assert.equal(await total({ predicate: LABEL, object: '"lateral line scale"' }), 1);
    assert.equal(
      await total({
        subject: 'http://example.org/fish/0011',
        predicate: LABEL,
        object: '"lateral line scale"',
      }),
      1,
    );
    assert.equal(
      await total({
        subject: '?s',
        predicate: 'http://www.w3.org/2002/07/owl#deprecated',
        object: '"true"^^http://www.w3.org/2001/XMLSchema#boolean',
      }),
      1,
    );
    for (const object of ['"lateral line scale"@en', '"a" } UNION { ?s ?p "b"'])
      assert.equal(await total({ object }), 0);
    assert.equal(await total({ subject: '"scale"' }), 0);
  });

  it('name a parameter that is wrong', async () => {
    for (const [name, value] of [
      ['subject', 'scale'],
      ['object', '"a"@'],
      ['page', '0'],
      ['graph', 'x:y'],
      ['predicate', 'x:a> ?p <x:b'],
    ]) {
      assert.equal(
        (await site.refusal(400, `fragments?${new URLSearchParams({ [name]: value })}`)).parameter,
        name,
      );
    }
  });

  it('let Comunica answer a join', async () => {
    const query = `SELECT ?a ?b { ?phenotype <http://purl.org/phenoscape/vocab.owl#entity_term> <http://example.org/fish/0010> ; <${LABEL}> ?a .
      ?annotation <${site.base}vocab#phenotype> ?phenotype ; <${site.base}vocab#subject> ?taxon . ?taxon <${LABEL}> ?b }`;
    const expected = (await site.select(query)).map(({ a, b }) => `${a} ${b}`).sort();
    assert.ok(expected.length > 5);
    assert.deepEqual(await comunica(query, `${site.url}fragments`), expected);
  });

  it('are not needed for a query on one dereferenced IRI', async () => {
    const [{ iri }] = await site.select(
      `SELECT ?iri { ?iri <${LABEL}> "scale, absent" ; ?p <http://example.org/fish/0010> }`,
    );
    const query = `SELECT ?a ?b { <${iri}> <http://purl.org/phenoscape/vocab.owl#entity_term>/<${LABEL}> ?a ; <http://purl.org/phenoscape/vocab.owl#quality_term>/<${LABEL}> ?b }`;
    assert.deepEqual(await comunica(query, iri), ['scale absent']);
  });
});

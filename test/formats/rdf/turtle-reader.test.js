import assert from 'node:assert/strict';
import { TURTLE_PREFIXES } from '../../support/turtle.js';
import { assertBroken, assertProblems } from '../bytes.js';
import { expected, read, triplesOf } from './triples.js';

describe('reading Turtle and N-Triples', () => {
  for (const [what, text] of Object.entries({
    'lists and blank nodes': ':a :p (1 [ :q _:n ]) . _:n :q :a, :b .',
    'literals as they are written': ':a :p 01, 1.50, 1e3, true, "x"@EN-gb, "y"^^xsd:string .',
    'escapes and long strings': String.raw`:a :p "\"\\n\t\u00e9\U0001F41F", '''two${'\n'}lines é🐟''' .`,
    'N-Triples': '<urn:x:a> <urn:x:p> "é"^^<urn:x:t> . # note\r\n_:a <urn:x:p> <urn:x:a> .',
    'lines that end in CR': '# note\r:a :p :b . # note\r:a :p :c .\r',
  })) {
    it(`reads ${what} as Oxigraph does, whole or a byte at a time`, async () => {
      for (const size of [Infinity, 1]) {
        const document = await read('turtle', TURTLE_PREFIXES + text, size);
        assert.equal(await triplesOf(document), await expected(text));
      }
    });
  }

  it('joins named graphs, and resolves relative IRIs against the file name', async () => {
    const document = await read('turtle', `${TURTLE_PREFIXES} :g { <#a> :p 1 } :h { <#a> :p 2 }`);
    assert.equal(await triplesOf(document), await expected('<file:///a%20b.rdf#a> :p 1, 2 .'));
    assert.equal(document.prefixes.get('obo'), 'http://purl.obolibrary.org/obo/');
  });

  it('refuses an empty file', async () => {
    await assertBroken(read('turtle', ''), 1, /has no triples/);
  });

  it('replaces and logs a character that XML could not carry', async () => {
    const document = await read('turtle', String.raw`${TURTLE_PREFIXES} :a :p "x\u0001y" .`);
    assert.equal(await triplesOf(document), await expected(':a :p "x y" .'));
    assertProblems(document.problems, ['untidy-clause', /control character/]);
  });

  for (const [what, text, line, message] of [
    ['an unknown prefix', '\n\n:a no:p :b .', 3, /Undefined prefix "no:"/],
    ['a missing full stop', '\n:a :p :b\n:c :p :d .', 3, /not valid Turtle/],
    ['a file cut after an object', '\n:a :p :b', 2, /not valid Turtle/],
    ['a file cut inside a string', '\n:a :p "te', 2, /not valid Turtle/],
    ['a file of prefixes alone', '', 1, /has no triples/],
    ['a triple term', ':a :p <<( :a :p :b )>> .', 1, /triple term/],
  ]) {
    it(`refuses ${what}`, () =>
      assertBroken(read('turtle', TURTLE_PREFIXES + text), line, message));
  }
});

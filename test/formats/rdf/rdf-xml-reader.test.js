import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { assertBroken, assertProblems } from '../bytes.js';
import { expected, read, triplesOf } from './triples.js';

const NAMESPACES =
  'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/"';
const file = (body, doctype = '') => `${doctype}<rdf:RDF ${NAMESPACES}>\n${body}\n</rdf:RDF>`;
const ofA = (body, doctype) =>
  file(`<rdf:Description rdf:about="http://example.org/a">\n${body}\n</rdf:Description>`, doctype);
const entities = (declarations) => `<!DOCTYPE rdf:RDF [${declarations}]>`;

describe('reading RDF/XML', () => {
  for (const [what, content, turtle] of [
    ['CDATA inside text', ofA('<e:p>a <![CDATA[<b> &]]> c</e:p>'), ':a :p "a <b> & c" .'],
    ['a comment inside text', ofA('<e:p>a<!-- no -->b</e:p>'), ':a :p "ab" .'],
    ['empty and blank text', ofA('<e:p/><e:q> </e:q>'), ':a :p "" ; :q " " .'],
    ['characters by number', ofA('<e:p>&#233;&#x1F41F;&lt;</e:p>'), ':a :p "é🐟<" .'],
    [
      'languages and datatypes',
      ofA('<e:p xml:lang="pt_BR">osso</e:p><e:q rdf:datatype="http://example.org/t">01</e:q>'),
      ':a :p "osso"@pt-br ; :q "01"^^:t .',
    ],
    [
      'an entity inside another',
      ofA(
        '<e:p rdf:resource="&b;c"/>',
        entities(`<!ENTITY a "http://example.org/"><!ENTITY b '&a;b'>`),
      ),
      ':a :p :bc .',
    ],
    [
      'an entity that names a later one',
      ofA('<e:p>&a;</e:p>', entities('<!ENTITY a "&b;!"><!ENTITY b "x">')),
      ':a :p "x!" .',
    ],
    [
      'an entity that holds a character by number',
      ofA('<e:p>&a;</e:p>', entities('<!ENTITY a "caf&#233;&#x23;&amp;">')),
      ':a :p "café#&" .',
    ],
    [
      'the first declaration of an entity that is not commented out',
      ofA('<e:p>&a;</e:p>', entities('<!-- <!ENTITY a "0"> --><!ENTITY a "1"><!ENTITY a "2">')),
      ':a :p "1" .',
    ],
    [
      'collections and nested nodes',
      ofA('<e:p rdf:parseType="Collection"><e:T e:q="1"/> <rdf:Description rdf:nodeID="n"/></e:p>'),
      ':a :p ([ a :T ; :q "1" ] []) .',
    ],
    [
      'a resource with no node element',
      ofA('<e:p rdf:parseType="Resource">\n<e:q>1</e:q>\n</e:p>'),
      ':a :p [ :q "1" ] .',
    ],
    [
      'an XML literal',
      ofA('<e:p rdf:parseType="Literal">a <b>bold</b> word</e:p>'),
      ':a :p "a <b>bold</b> word"^^rdf:XMLLiteral .',
    ],
    [
      'escapes in an XML literal',
      ofA('<e:p rdf:parseType="Literal">1 &lt; 2 <b>&amp;</b></e:p>'),
      ':a :p "1 &lt; 2 <b>&amp;</b>"^^rdf:XMLLiteral .',
    ],
    ['a relative IRI', file('<e:T rdf:ID="b"/>'), '<file:///a%20b.rdf#b> a :T .'],
    ['xml:base', file('<e:T xml:base="http://example.org/" rdf:about="b"/>'), ':b a :T .'],
    ['gzip', gzipSync(ofA('<e:p>é</e:p>')), ':a :p "é" .'],
    [
      'a declared encoding',
      Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${ofA('<e:p>é</e:p>')}`, 'latin1'),
      ':a :p "é" .',
    ],
  ]) {
    it(`reads ${what}, whole or a byte at a time`, async () => {
      for (const size of [Infinity, 1]) {
        const document = await read('rdf-xml', content, size);
        assert.equal(await triplesOf(document), await expected(turtle));
        assertProblems(document.problems);
      }
    });
  }

  it('refuses a file that is cut short, wherever the cut is', async () => {
    const whole = ofA('<e:p>text</e:p>');
    for (let length = 0; length < whole.length; length++) {
      const start = whole.slice(0, length);
      await assertBroken(read('rdf-xml', start), start.split('\n').length, /not valid RDF\/XML/);
    }
  });

  const doubling = Array.from({ length: 20 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`);
  for (const [what, content, line, message] of [
    ['a wrong end tag', ofA('<e:p>a</e:q>'), 3, /close tag/],
    ['an unknown entity', ofA('<e:p>&nbsp;</e:p>'), 3, /undefined entity/],
    ['an unknown prefix', ofA('\n<f:p>a</f:p>'), 4, /unbound namespace prefix/],
    ['text beside an element', ofA('<e:p>lost <e:T/></e:p>'), 3, /"lost" stands where/],
    ['text beside rdf:resource', ofA('<e:p rdf:resource="x:y">lost</e:p>'), 3, /"lost" stands/],
    ['a web page', '<!DOCTYPE html>\n<html><body>Not found</body></html>', 2, /web page/],
    [
      'an external entity',
      ofA('<e:p>&a;</e:p>', entities('<!ENTITY a SYSTEM "other.txt">')),
      3,
      /is external, and is not read/,
    ],
    [
      'entities that keep doubling',
      ofA('', entities(`<!ENTITY e0 "x">${doubling.join('')}`)),
      1,
      /too long/,
    ],
    [
      'an entity that holds itself',
      ofA('', entities('<!ENTITY a "&b;"><!ENTITY b "&a;">')),
      1,
      /itself/,
    ],
  ]) {
    it(`refuses ${what}, with its line`, () =>
      assertBroken(read('rdf-xml', content), line, message));
  }

  it('logs an IRI that it mends and a language tag that it drops', async () => {
    const body = '<e:p rdf:resource="http://example.org/b c"/><e:q xml:lang="no tag">x</e:q>';
    const document = await read('rdf-xml', ofA(body));
    assert.equal(await triplesOf(document), await expected(':a :p :b%20c ; :q "x" .'));
    assertProblems(
      document.problems,
      ['untidy-clause', /is loaded as http:\/\/example.org\/b%20c/],
      ['untidy-clause', /"no tag" is not a language tag/],
    );
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { assertBroken, assertProblems } from '../bytes.js';
import { expected, read, triplesOf } from './triples.js';

const readJsonLd = (json) => read('json-ld', JSON.stringify(json));
const E = 'http://example.org/';

describe('reading JSON-LD', () => {
  it('reads a context, lists, languages and named graphs', async () => {
    const document = await readJsonLd({
      '@context': { e: E, name: { '@id': 'e:name', '@container': '@language' } },
      '@id': 'e:g',
      '@graph': { '@id': 'e:a', name: { en: 'bone', fr: 'os' }, 'e:p': { '@list': [1, true] } },
    });
    assert.equal(
      await triplesOf(document),
      await expected(':a :name "bone"@en, "os"@fr ; :p (1 true) .'),
    );
    assert.deepEqual([...document.prefixes], [['e', E]]);
    assertProblems(document.problems);
  });

  it('logs a key that the context does not define', async () => {
    const document = await readJsonLd({ '@id': `${E}a`, [`${E}p`]: 'kept', label: 'dropped' });
    assert.equal(await triplesOf(document), await expected(':a :p "kept" .'));
    assertProblems(document.problems, ['unsupported-content', /^"label": Dropping property/]);
  });

  it('refuses a remote context wherever it stands, and does not ask for it', async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end('{"@context": {}}'));
    server.on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}/context`;
    try {
      for (const context of [
        url,
        [{ e: E }, url],
        { '@import': url },
        { p: { '@id': E, '@context': url } },
      ]) {
        const reading = readJsonLd({ '@context': context, '@id': `${E}a`, p: 1 });
        await assertBroken(reading, undefined, /context "http:.*context" is not fetched/);
      }
    } finally {
      server.close();
    }
    assert.equal(connections, 0);
  });

  for (const [what, text, line, message] of [
    ['a trailing comma', '{\n"@id": "x:a",\n}', 3, /not valid JSON:/],
    ['a stray word', '[\n1,\noops,\n2]', 3, /not valid JSON: Unexpected token 'o'\.$/],
    ['a file that is cut short', '{\r\n"a": [\r\n', 3, /not valid JSON:/],
    ['an empty file', '', 1, /not valid JSON:/],
    ['an id that is no string', '{"@id": 1}', undefined, /not valid JSON-LD: .*@id/],
    ['a file whose keys are all dropped', '{"label": "a"}', 1, /no triples. "label": Dropping/],
    ['null', 'null', undefined, /must be an object or an array/],
    ['a bare string', '"x:a"', undefined, /must be an object or an array/],
  ]) {
    it(`refuses ${what}`, () => assertBroken(read('json-ld', text), line, message));
  }
});

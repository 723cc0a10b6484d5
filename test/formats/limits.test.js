import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { z } from 'zod';
import { download } from '#dist/build/fetch/download.js';
import { decompress } from '#dist/formats/bytes.js';
import { detectFormat } from '#dist/formats/detect.js';
import { readEndnote } from '#dist/formats/endnote.js';
import { readHomologies } from '#dist/formats/homology.js';
import { readObo, valueOf } from '#dist/formats/obo/reader.js';
import { readRdf } from '#dist/formats/rdf/reader.js';
import { readPhenoSyntax } from '#dist/formats/statements/pheno-syntax.js';
import { wholeText } from '#dist/formats/text.js';
import { parseYaml } from '#dist/formats/yaml.js';
import { build } from '#dist/index.js';
import { readTextFile } from '#dist/formats/text-file.js';
import { built } from '../support/built.js';
import { folderWith } from '../support/folders.js';
import { project, status, webServers } from '../support/origins.js';
import { SAMPLES } from '../support/samples.js';
import { assertBroken, chunks } from './bytes.js';
import { study } from './nexml/samples.js';
import { read } from './rdf/triples.js';

const CHUNK = 65_536;
const TOO_LONG = /longer than the limit of 10,000,000 characters/;
const HEADINGS = 'Entity 1 ID,Taxon 1 ID,Entity 2 ID,Taxon 2 ID\n';

/** A file that never ends, so that only a limit can stop its reader. */
async function* endless(start, filler) {
  yield Buffer.from(start);
  const chunk = Buffer.from(filler.repeat(CHUNK / filler.length));
  for (;;) yield chunk;
}

const RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="x:">';
const rdfXml = (body, entities = '') =>
  `<!DOCTYPE rdf:RDF [${entities}]>\n${RDF}<e:T rdf:about="x:a">${body}</e:T></rdf:RDF>`;
const nested = (open, middle, close, depth) => open.repeat(depth) + middle + close.repeat(depth);
const rdf = (reader) => (bytes) => readRdf(bytes, reader, 'a');
const table = (bytes) => readHomologies(bytes, ',');

describe('the limits on input', () => {
  const webServer = webServers();

  describe('on size', () => {
    it('refuse a file of over 4 GiB', async () => {
      const folder = folderWith({ 'a.obo': SAMPLES['terms.obo'] });
      truncateSync(join(folder, 'a.obo'), 4 * 1024 ** 3 + 1);
      await assert.rejects(build(folder, { out: folderWith() }), /a\.obo: .*limit of 4 GiB/);
    });

    it('refuse gzip that expands too far', async () => {
      const member = gzipSync(Buffer.alloc(2 ** 20, 'a'));
      const bomb = Buffer.concat(Array(5000).fill(member));
      await assert.rejects(wholeText(chunks(bomb, 4096)), /expands more than 250 times/);
      assert.equal((await wholeText(chunks(member))).length, 2 ** 20);
      await assert.rejects(
        wholeText(await decompress(chunks(member), 1000)),
        /Gunzipped, .* limit of 1,000 bytes/,
      );
    });

    it('refuse a long configuration or query', async () => {
      const folder = folderWith({ 'kb.yaml': '#'.repeat(4_000_001) });
      await assert.rejects(readTextFile(join(folder, 'kb.yaml')), /limit of 4,000,000 characters/);
    });

    it('refuse a download by the length that it states', async () => {
      const web = await webServer({
        '/a.obo': (_, response) =>
          response.writeHead(200, { 'content-length': 2 ** 33 }).write('a'),
      });
      await assert.rejects(project([`${web.url}/a.obo`]).build(), /over the limit of 4 GiB/);
    });

    it('end a download that states no length, or expands', async () => {
      const web = await webServer({
        '/open': (_, response) => response.write('a'.repeat(5000)),
        '/packed': (_, response) =>
          response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('a'.repeat(5000))),
      });
      for (const path of ['/open', '/packed']) {
        const attempt = download(new URL(web.url + path), undefined, 30, 1000);
        await assert.rejects(attempt({ folder: folderWith() }), /over the limit of 1,000 bytes/);
      }
    });
  });

  describe('on length', () => {
    const line = `${'a'.repeat(1022)}\\\n`;
    for (const [what, reader, start, filler, message = TOO_LONG] of [
      ['a line of OBO', readObo, '[Term]\nname: ', 'a'],
      ['a continued clause', readObo, '[Term]\nname: ', line],
      ['a line of a table', table, HEADINGS, 'a'],
      ['a quoted cell', table, `${HEADINGS}"`, line, /quote that is not closed/],
      ['XML text', readEndnote, '<xml>\n<records>', 'a'],
      ['an XML attribute', readEndnote, '\n<xml a="', 'a'],
      ['RDF/XML text', rdf('rdf-xml'), `\n${RDF}<e:T><e:p>`, 'a'],
      ['a line of Turtle', rdf('turtle'), '\n<x:a> <x:p> "', 'a'],
      ['a long string of Turtle', rdf('turtle'), '\n<x:a> <x:p> """', `${'a'.repeat(1023)}\n`],
    ]) {
      it(`refuse ${what} that never ends`, () =>
        assertBroken(reader(endless(start, filler)), 2, message));
    }

    it('let a piece come close to its limit', async () => {
      const long = 'a'.repeat(9_999_000);
      const { graph } = await read('turtle', `<x:a> <x:p> "${long}" .`, CHUNK);
      assert.ok(graph.has('x:a', 'x:p', `"${long}"`));
      const xml = await read('rdf-xml', rdfXml(`<e:p>${long}</e:p>`), CHUNK);
      assert.ok(xml.graph.has('x:a', 'x:p', `"${long}"`));
      const { header } = await readObo(chunks(`remark: ${long}\n`, CHUNK));
      assert.ok(valueOf(header, 'remark') === long);
    });

    it('let a statement reach the limits on its line and its text', async () => {
      const statement = ({ text = 20_000, line = 1_000_000 }) => {
        const fields = `GT=G:1 E=A:1 Q=Q:1 Desc="${'a'.repeat(text)}"`;
        return readPhenoSyntax(chunks(fields.padEnd(line), CHUNK));
      };
      const faultsOf = async (sizes) =>
        (await statement(sizes)).drafts[0].faults.map(({ message }) => message).join();
      assert.equal(await faultsOf({}), '');
      assert.match(await faultsOf({ text: 20_001 }), /longer than 20000 characters/);
      await assertBroken(statement({ line: 1_000_001 }), 1, /limit of 1,000,000 characters/);
    });

    // A reader that took quadratic time over any of these would not finish.
    const many = (text) => text.repeat(400_000);
    for (const [what, reading] of Object.entries({
      'blanks after an xref': () => readObo(chunks(`xref: A:1${many(' ')}`)),
      'continued lines': () => readObo(chunks(`remark: ${many('a\\\n')}`, CHUNK)),
      'open braces': () => readObo(chunks(`remark: ${many('{a=')}`)),
      'a string of escapes': () => readObo(chunks(`def: "${'\\n'.repeat(4_900_000)}" []`)),
      'a stanza given twice': () =>
        readObo(chunks(`[Term]\nid: A:1\n[Term]\nid: A:1\n${many('a: b\n')}`)),
      'colons in an id': () => table(chunks(`${HEADINGS}${many(':')} a,T:1,A:1,T:1`)),
      'a row over many lines': () => table(chunks(`${HEADINGS}"${'a","b\n'.repeat(5000)}"`)),
      'a long id of a graph': () => read('obographs', `{"graphs":[{"id":"x:${many('a')}/"}]}`),
      'a head of slashes': () => detectFormat(`<a:${many('/')}`, 'a'),
    })) {
      it(`let through ${what}`, async () => void (await reading()));
    }
  });

  describe('on nesting', () => {
    const FILES = {
      'a.owl': (n) => rdfXml(nested('<e:p rdf:parseType="Resource">', '', '</e:p>', n - 2)),
      'b.ttl': (n) => `@prefix : <x:> .\n:a :p ${nested('[ :p ', '1', ']', n)} .`,
      'c.ttl': (n) => `@prefix : <x:> .\n:a :p ${nested('(', '1', ')', n)} .`,
      'd.jsonld': (n) => `\n${nested('{"@id":"x:a","x:p":', '1', '}', n)}`,
      'e.json': (n) => `{"graphs":[{"id":"e"}],\n"a":${nested('[', '', ']', n - 1)}}`,
      'f.json': (n) => `{"statements":[],\n"a":${nested('[', '', ']', n - 1)}}`,
      'g.xml': (n) => study({ root: nested('<meta>', '', '</meta>', n - 1) }),
    };
    const limitOf = (name) => (/owl|ttl/.test(name) ? 2000 : 200);
    const brokenAt = async (extra) => {
      const files = Object.entries(FILES).map(([name, text]) => [
        name,
        text(limitOf(name) + extra),
      ]);
      const { problems } = await built(
        { ...Object.fromEntries(files), 'sound.obo': SAMPLES['terms.obo'] },
        { keepGoing: true },
      );
      return problems
        .filter(({ kind }) => kind === 'broken-file')
        .map(({ file, line, message }) => [
          file,
          line,
          /nested more than (\S+)/.exec(message)?.[1],
        ]);
    };

    it('let every format reach its limit', async () => assert.deepEqual(await brokenAt(0), []));

    it('refuse one level more', async () =>
      assert.deepEqual(
        await brokenAt(1),
        Object.keys(FILES).map((name) => [name, 2, limitOf(name).toLocaleString('en-US')]),
      ));

    it('refuse deep YAML, and aliases that multiply', () => {
      const parse = (text) => () => parseYaml(text, z.unknown(), 'kb.yaml');
      parse(nested('[', 'a', ']', 200))();
      assert.throws(parse(`\n${'['.repeat(100_000)}`), /kb.yaml:2: .*nested more than 200/);
      assert.throws(parse(`\n${'- '.repeat(100_000)}`), /kb.yaml:2: .*nested more than 200/);
      const levels = Array.from({ length: 9 }, (_, n) => `- &a${n + 1} [${`*a${n},`.repeat(9)}]`);
      assert.throws(parse(`- &a0 x\n${levels.join('\n')}`), /Aliases repeat .* more than 100/);
      const aliases = (count) => parse(`[&a x${', *a'.repeat(count)}]`);
      assert.equal(aliases(100)().length, 101);
      assert.throws(aliases(101), /Aliases repeat .* more than 100/);
      assert.throws(parse('a: 1\nb: 2\na: 3'), /kb.yaml:3: .*keys must be unique/);
    });
  });

  describe('on entities', () => {
    const big = `<!ENTITY a "${'a'.repeat(10_000)}">`;
    const each = (count, text) => Array.from({ length: count }, (_, n) => text(n)).join('');
    for (const [what, body, entities, line, message] of [
      ['one used too often', '&a;'.repeat(100_000), big, 2, /more than 10 times its length/],
      ['too many copies', '', big + each(2000, (n) => `<!ENTITY b${n} "&a;">`), 1, /10 times/],
      ['one that holds many', '', `${big}<!ENTITY b "${'&a;'.repeat(100_000)}">`, 1, /too long/],
      ['a long chain', '', each(9000, (n) => `<!ENTITY a${n} "&a${n + 1};">`), 1, /200 deep/],
    ]) {
      it(`refuse ${what}`, () =>
        assertBroken(read('rdf-xml', rdfXml(`<e:p>${body}</e:p>`, entities)), line, message));
    }

    it('let a file use its prefixes any number of times', async () => {
      const prefix = `<!ENTITY a "x:${'a'.repeat(200)}">`;
      const body = '<e:p rdf:resource="&a;1"/>'.repeat(55_000);
      const { graph } = await read('rdf-xml', rdfXml(body, prefix), CHUNK);
      assert.ok(graph.has('x:a', 'x:p', `x:${'a'.repeat(200)}1`));
    });
  });

  it('fetch nothing that a file names', async () => {
    const { url, requests } = await webServer({ '*': status(200) });
    const doctype = `<!DOCTYPE x SYSTEM "${url}/dtd" [<!ENTITY % p SYSTEM "${url}/p"> %p; <!ENTITY e SYSTEM "${url}/e">]>\n`;
    const owl = (body) => `${doctype}${RDF}<e:T rdf:about="x:a">${body}</e:T></rdf:RDF>`;
    const jsonLd = (context) => JSON.stringify({ '@context': context, '@id': 'x:a', 'x:p': 1 });
    const { problems } = await built(
      {
        'a.owl': owl('<e:p>&e;</e:p>'),
        'b.xml': doctype + study({ root: '&e;' }),
        'c.xml': `${doctype}<xml><records>&e;</records></xml>`,
        'd.xml': `${doctype}<phenoset xmlns="http://www.bioontologies.org/obd/schema/pheno">&e;</phenoset>`,
        'e.jsonld': jsonLd(`${url}/context`),
        'f.jsonld': jsonLd({ '@import': `${url}/context` }),
        'unused.owl': owl(
          `<imports xmlns="http://www.w3.org/2002/07/owl#" rdf:resource="${url}"/>`,
        ),
        'import.obo': `format-version: 1.2\nimport: ${url}/b.obo\n`,
      },
      { keepGoing: true },
    );
    const broken = problems.filter(({ kind }) => kind === 'broken-file');
    assert.deepEqual(broken.map(({ file }) => file[0]).join(''), 'abcdef');
    for (const { message } of broken) assert.match(message, /not (read|(expanded or )?fetched)/);
    assert.deepEqual(requests, []);
  });
});

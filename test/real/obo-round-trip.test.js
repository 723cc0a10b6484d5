import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { downloadsOf } from '../support/downloads.js';
import { PROJECT, folderWith } from '../support/folders.js';
import { clausesOf } from './obo-lines.js';
import { owlApiAxioms } from './owl-api.js';
import { asDocumented, withoutAdditions } from './owl-differences.js';

const DATA = join(PROJECT, '../shared/data');

const minus = (some, others) => [...some].filter((member) => !others.has(member)).sort();

/** What a clause of Uberon comes back as. An empty description gives way to the subset's other one. */
function respelled(clause) {
  if (clause.startsWith('header | subsetdef: added_for_HCA "" ')) return [];
  return clause
    .replace('{all_some="true"}', '{}')
    .replace(
      'source_atlas Harvard-Oxford:',
      'source_atlas http://purl.obolibrary.org/obo/Harvard-Oxford_',
    );
}

for (const { name, file, respellings, unread, isSmall } of [
  { name: 'TAO', file: 'teleost/ontologies/tao.obo', respellings: 0, unread: [], isSmall: true },
  { name: 'PATO', file: 'formats/pato.obo.gz', respellings: 0, unread: [], isSmall: true },
  {
    name: 'Uberon',
    file: 'vertebrate/ontologies/uberon.obo.gz',
    respellings: 11,
    unread: ['AnnotationAssertion(rdfs:comment obo:uberon#added_for_HCA "")'],
  },
]) {
  describe(`${name}, loaded and downloaded`, () => {
    let source, download, obo, owlApi;

    before(async function () {
      this.timeout(600_000);
      const bytes = readFileSync(join(DATA, file));
      source = (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
      download = await downloadsOf(join(DATA, file));
      obo = await download('obo');
      const files = {
        'source.obo': source,
        'ours.obo': obo.text,
        'ours.owl': (await download('rdf')).text,
      };
      const folder = folderWith(files);
      const [theirs, ourObo, ourOwl] = await owlApiAxioms(
        Object.keys(files).map((one) => join(folder, one)),
      );
      owlApi = { theirs, ourObo, ourOwl };
    });
    // Mocha keeps a suite's variables to the end of the run.
    after(() => (source = download = obo = owlApi = undefined));

    it(`has every clause, ${respellings} of them respelled`, () => {
      const [before, after] = [clausesOf(source), clausesOf(obo.text)];
      const changed = minus(before, after);
      assert.ok(before.size > 17_000);
      assert.equal(changed.length, respellings, changed.join('\n'));
      assert.deepEqual(minus(after, before), changed.flatMap(respelled).sort());
      assert.equal(obo.lost, 0);
    });

    it('is the same ontology to the OWL API as OBO', () => {
      const { theirs, ourObo } = owlApi;
      assert.ok(theirs.size > 20_000);
      assert.deepEqual([minus(theirs, ourObo), minus(ourObo, theirs)], [unread, []]);
    });

    it("has the OWL API's axioms as RDF/XML, but for the documented differences", () => {
      const expected = asDocumented(owlApi.theirs, source);
      const { axioms, implied } = withoutAdditions(owlApi.ourOwl, source);
      assert.ok(expected.size > owlApi.theirs.size * 0.8);
      const missing = minus(expected, axioms);
      const extra = minus(minus(axioms, expected), implied);
      assert.deepEqual({ missing, extra }, { missing: [], extra: [] });
    });

    if (!isSmall) return;
    it('is the same triples to rapper as Turtle and as RDF/XML', async () => {
      const triples = async (format, syntax) => {
        const input = (await download(format)).text;
        const options = ['-q', '-i', syntax, '-o', 'ntriples', '-', 'http://example.org/'];
        return execFileSync('rapper', options, { input, maxBuffer: Infinity })
          .toString()
          .split('\n')
          .sort();
      };
      const turtle = await triples('ttl', 'turtle');
      assert.ok(turtle.length > owlApi.theirs.size);
      assert.deepEqual(turtle, await triples('rdf', 'rdfxml'));
    });
  });
}

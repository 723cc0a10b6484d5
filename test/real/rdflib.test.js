import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

describe('rdflib', () => {
  const site = served(DEMO);

  for (const path of [
    'term/FISH:0010',
    'phenotypes/summary/anatomy/FISH:0010',
    'phenotypes/anatomy/FISH:0020/taxa/PATO:0000001',
  ]) {
    it(`reads the JSON-LD of /${path} as the Turtle, but for the ids of aliased nodes`, async () => {
      const input = JSON.stringify({
        ttl: await site.text(`${path}.ttl`),
        jsonld: await site.text(`${path}.jsonld`),
      });
      const script = join(import.meta.dirname, 'rdflib-triples.py');
      const { both, onlyTurtle, onlyJsonLd } = JSON.parse(
        execFileSync('/usr/bin/python3', [script], { input }),
      );
      assert.ok(both > 10);
      assert.deepEqual(onlyJsonLd, []);
      // In rdflib 6 a scoped context cannot undo an alias of @id, so it passes over that key.
      assert.deepEqual(
        onlyTurtle.filter(([, property]) => property !== `${site.base}vocab#id`),
        [],
      );
    });
  }
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { namedNode } from 'oxigraph';
import { safeIri } from '#dist/rdf/iri.js';

describe('safeIri', () => {
  it('leaves a sound IRI as it is', () => {
    for (const iri of [
      'http://me:x@example.org:80/é?a=%20#b',
      'http://[::1]:8080/a',
      'urn:lsid:a:1',
    ]) {
      assert.equal(safeIri(iri), iri);
    }
  });

  it('makes of any text an IRI that a strict parser takes, and that it then leaves alone', () => {
    const pieces = [...':@/?#[]%<> "\\é😀a1', '%41', '::1', '\ue000', '\ufffd'];
    const text = fc.string({ unit: fc.constantFrom(...pieces) });
    fc.assert(
      fc.property(
        fc.constantFrom('http://', 'http://example.org/', 'urn:'),
        text,
        (start, rest) => {
          const iri = safeIri(start + rest);
          assert.equal(namedNode(iri).value, iri);
          assert.equal(safeIri(iri), iri);
        },
      ),
      { seed: 1, numRuns: 5000 },
    );
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { HttpProblem } from '#dist/http/refusal.js';
import { parsePairs } from '#dist/http/requests.js';
import { holds, list, text } from '../support/arbitraries.js';

describe('a query string', () => {
  it('reads back what URLSearchParams writes', () =>
    holds(list(fc.tuple(text, text)), (pairs) =>
      assert.deepEqual(parsePairs(String(new URLSearchParams(pairs))), pairs),
    ));

  it('is read as the URL standard says, or refused by the name of the parameter', () => {
    const unit = fc.constantFrom(...'a=&+%2', '%C3', '%A9', '%C3%A9', '%00', '%26', '%ED%A0%80');
    return holds(fc.string({ unit }), (query) => {
      let pairs;
      try {
        pairs = parsePairs(query);
      } catch (error) {
        assert.ok(error instanceof HttpProblem);
        return assert.match(error.message, /^The parameter "/);
      }
      assert.deepEqual(pairs, [...new URLSearchParams(query)]);
    });
  });
});

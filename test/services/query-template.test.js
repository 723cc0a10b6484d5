import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Condition } from '#dist/services/conditions.js';
import { QueryTemplate } from '#dist/services/query-template.js';
import { holds, list, text } from '../support/arbitraries.js';

const SETTINGS = new Map(Object.entries({ on: 'true', off: 'false', group: 'root' }));
const TRUTHS = {
  on: true,
  off: false,
  absent: false,
  group: true,
  'group=root': true,
  'group=x': false,
};

/** Each of these is a text with what it must come to. */
const test = fc
  .tuple(fc.constantFrom(...Object.entries(TRUTHS)), fc.boolean())
  .map(([[source, value], not]) => (not ? [`not ${source}`, !value] : [source, value]));
const joined = (part, word, method) =>
  list(part).map((parts) => [
    parts.map(([source]) => source).join(word),
    parts[method](([, value]) => value),
  ]);
const condition = joined(joined(test, ' and ', 'every'), ' or ', 'some');

const line = fc.nat(99).map((n) => [`?s ?p ${n} .`, [`?s ?p ${n} .`]]);
const blocks = (depth) =>
  list(depth === 0 ? line : fc.oneof(line, choice(depth - 1))).map((parts) => [
    parts.map(([source]) => source).join('\n'),
    parts.flatMap(([, lines]) => lines),
  ]);
const choice = (depth) =>
  fc
    .tuple(condition, blocks(depth), fc.option(blocks(depth)))
    .map(([[source, value], yes, no]) => [
      `#if ${source}\n${yes[0]}\n${no ? `  #else\n${no[0]}\n` : ''}#end`,
      value ? yes[1] : (no?.[1] ?? []),
    ]);

describe('a query template', () => {
  it('has conditions in which "and" binds before "or"', () =>
    holds(condition, ([source, value]) =>
      assert.equal(new Condition(source).holds(SETTINGS), value),
    ));

  it('keeps just the lines whose conditions hold', () =>
    holds(blocks(3), ([source, lines]) =>
      assert.equal(new QueryTemplate(source).render(SETTINGS, new Map()), lines.join('\n')),
    ));

  it('fills a slot once, and not in text or comments', () =>
    holds(text, (words) => {
      const term = JSON.stringify(`${words} $a`);
      const query = new QueryTemplate(`$a ${term} <x:$a> # $a`);
      assert.equal(query.render(SETTINGS, new Map([['a', [term]]])), `${term} ${term} <x:$a> # $a`);
    }));

  it('refuses a second #else', () => {
    assert.throws(() => new QueryTemplate('#if a\n#else\n#else\n#end'), /second #else/);
  });

  it('is read when damaged, or refused with the reason', () =>
    holds(
      blocks(2),
      fc.nat(),
      fc.constantFrom('', '#if', '#else', '#end', '#if a or'),
      ([source], at, other) => {
        const lines = source.split('\n');
        lines[at % lines.length] = other;
        try {
          new QueryTemplate(lines.join('\n'), 'a.rq', 1).render(SETTINGS, new Map());
        } catch (error) {
          assert.match(
            error.message,
            /^a\.rq:\d+: There is an #\w+ with (no|a second) #|is not a condition/,
          );
        }
      },
    ));
});

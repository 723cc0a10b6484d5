import assert from 'node:assert/strict';
import { Store } from 'oxigraph';
import { planQuery } from '#dist/store/query-plan.js';
import { readQuery } from '#dist/store/sparql/reading.js';
import { textOfQuery } from '#dist/store/sparql/writing.js';
import { GRAPHS, TooManyRows, asBag, randomCase, seeded } from '../support/random-queries.js';

const QUERIES = Number(process.env.PHENOKB_RANDOM_QUERIES ?? 1000);
const BASE = 'http://kb.example/';

/** Counts that have nothing to do with the data, so that every kind of plan is made for it. */
function anyStatistics(random) {
  const upTo = (most) => Math.ceil(most ** random());
  const known = new Map();
  const counts = (triples = upTo(1e7)) => ({
    triples,
    ends: [0, 1].map(() => ({
      distinct: upTo(triples),
      usual: upTo(triples),
      degrees: [upTo(1e4), upTo(1e4)],
    })),
  });
  return {
    graphCount: GRAPHS.length,
    of: (predicate) => known.get(predicate) ?? known.set(predicate, counts()).get(predicate),
    with: ({ usual }) => usual,
    named: () => [],
    inGraph: () => 1e7,
  };
}

function rowsOf(store, query) {
  const tsv = store.query(query, {
    use_default_graph_as_union: true,
    results_format: 'text/tab-separated-values',
  });
  const [names, ...lines] = tsv
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
  return lines.map((cells) =>
    Object.fromEntries(
      names.flatMap((name, at) => (cells[at] && name[1] !== '_' ? [[name, cells[at]]] : [])),
    ),
  );
}

describe('a planned query', () => {
  it('has the solutions of the query as written, for seeded random queries', function () {
    this.timeout(QUERIES * 100);
    const seen = { withRows: 0, hashed: 0, lookedUp: 0, thinned: 0, counted: 0 };
    for (let seed = 1; seed <= QUERIES; seed++) {
      const random = seeded(seed);
      const { trig, text, solutions, hasRepeats } = randomCase(random);
      let expected;
      try {
        expected = asBag(solutions());
      } catch (error) {
        if (error instanceof TooManyRows) continue;
        throw error;
      }
      const store = new Store();
      store.load(trig, { format: 'application/trig' });
      for (let round = 0; round < 2; round++) {
        const holdings = {
          statistics: anyStatistics(random),
          graphs: () => GRAPHS.map((name) => name.slice(1, -1)),
          isRepeated: () => true,
        };
        const plan = textOfQuery(planQuery(readQuery(text, BASE), holdings, hasRepeats), {
          isForPerson: true,
        });
        const about = `Seed ${seed}: ${text}\n${plan}`;
        assert.doesNotThrow(() => assert.deepEqual(asBag(rowsOf(store, plan)), expected), about);
        seen.hashed += Number(/LIMIT \d+ \}\n\s*\{ SELECT/.test(plan));
        seen.lookedUp += Number(plan.includes('LATERAL'));
        seen.counted += Number(plan.includes('SUM('));
        seen.thinned += Number(/SELECT DISTINCT [^{]*\{\n[^]*LATERAL/.test(plan));
      }
      seen.withRows += Number(expected.length > 0);
      store.free();
    }
    for (const [what, count] of Object.entries(seen))
      assert.ok(count > QUERIES / 50, `${what}: ${count}`);
  });
});

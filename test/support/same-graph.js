export const BASE = 'https://example.org/kb/';

/** What only one of the two can have: who saved a statement and when, and what a build says of itself. */
const OWN = /terms\/(creator|created|modified)$|vocab#version$|vocab#featured_/;

/**
 * How a server's triples differ from those of a build that has its statements as a source. A
 * statement's node has another IRI in each, so all of them count as one. `about` limits the subjects.
 */
export async function differencesFromBuild(saving, built, about = '') {
  const linesOf = async (site) => {
    const rows = await site.select(
      `SELECT ?s ?p ?o { ${about} ?s ?p ?o FILTER (!isBlank(?s) && !isBlank(?o) && !STRSTARTS(STR(?s), "${site.base}graph/")) }`,
    );
    const lines = rows
      .filter(({ s, p }) => !(s.includes('/id/statement/') && OWN.test(p)))
      .map(({ s, p, o }) =>
        `${s} ${p} ${o}`.replaceAll(site.base, '').replace(/id\/statement\/\w+/g, 'a statement'),
      );
    const counts = new Map();
    return new Set(
      lines.map((line) => `${line} #${counts.set(line, (counts.get(line) ?? 0) + 1).get(line)}`),
    );
  };
  const [actual, expected] = [await linesOf(saving), await linesOf(built)];
  if (expected.size === 0) throw new Error('The build has no triples to compare with.');
  const lacking = (lines, others) => [...lines].filter((line) => !others.has(line)).slice(0, 20);
  return { extra: lacking(actual, expected), missing: lacking(expected, actual) };
}

// Random graph patterns, each as its text and as a function that gives its solutions by the letter of
// SPARQL 1.1 §18, bottom up and with no shortcut. A term is its text: `<x:n1>` or `"a"`.

const NODES = [0, 1, 2, 3, 4].map((n) => `<x:n${n}>`);
const TERMS = [...NODES, '"a"', '"b"'];
const PREDICATES = ['<x:p>', '<x:q>', '<x:r>'];
const VARIABLES = ['?a', '?b', '?c', '?d', '?e'];
export const GRAPHS = ['<x:g1>', '<x:g2>'];

const keyOf = (row) => JSON.stringify(Object.entries(row).sort());
const distinct = (rows) => [...new Map(rows.map((row) => [keyOf(row), row])).values()];
const agree = (a, b) => Object.keys(a).every((name) => !(name in b) || a[name] === b[name]);
const projected = (row, names) =>
  Object.fromEntries(names.filter((name) => name in row).map((name) => [name, row[name]]));

export class TooManyRows extends Error {}

function join(left, right) {
  if (left.length * right.length > 200_000) throw new TooManyRows();
  return left.flatMap((a) => right.filter((b) => agree(a, b)).map((b) => ({ ...a, ...b })));
}

/** Rows in a form that can be compared, whatever their order. */
export const asBag = (rows) => rows.map(keyOf).sort();

/** A function that gives numbers from 0 to 1, the same for a seed. */
export function seeded(seed) {
  let state = seed * 7919 + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return (next(), next(), next);
}

export function randomCase(random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const chance = (share) => random() < share;
  const some = (least, most, make) =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, make);
  const variables = (least, most) => [...new Set(some(least, most, () => pick(VARIABLES)))];

  const hasRepeats = chance(0.4);
  const triples = some(30, 45, () => ({ s: pick(NODES), p: pick(PREDICATES), o: pick(TERMS) }));
  const quads = distinct(
    (hasRepeats ? triples : distinct(triples)).map((one) => ({ ...one, g: pick(GRAPHS) })),
  );
  const triplesIn = (graph) =>
    distinct(quads.filter(({ g }) => !graph || g === graph).map(({ s, p, o }) => ({ s, p, o })));
  const pairs = (graph, predicate) =>
    triplesIn(graph).flatMap(({ s, p, o }) => (p === predicate ? [[s, o]] : []));
  const then = (first, second) =>
    first.flatMap(([s, via]) => second.flatMap(([from, o]) => (from === via ? [[s, o]] : [])));

  function path() {
    const [p, q] = [pick(PREDICATES), pick(PREDICATES)];
    const closure = (graph) => {
      let found = pairs(graph, p);
      for (let round = 0; round < 3; round++)
        found = [
          ...new Map([...found, ...then(found, found)].map((two) => [`${two}`, two])).values(),
        ];
      return found;
    };
    return pick([
      ...Array(9).fill([p, (graph) => pairs(graph, p)]),
      [`${p}/${q}`, (graph) => then(pairs(graph, p), pairs(graph, q))],
      [`${p}|^${q}`, (graph) => [...pairs(graph, p), ...pairs(graph, q).map(([s, o]) => [o, s])]],
      [`${p}+`, closure],
    ]);
  }

  function triple() {
    const ends = [NODES, TERMS].map((terms) => pick(chance(0.85) ? VARIABLES : terms));
    const [text, linked] = chance(0.08)
      ? ['?p', (graph) => triplesIn(graph).map(({ s, p, o }) => [s, o, p])]
      : path();
    const nodes = text === '?p' ? [...ends, text] : ends;
    const matched = (terms) =>
      nodes.reduce(
        (rows, node, at) =>
          node[0] === '?' ? join(rows, [{ [node]: terms[at] }]) : node === terms[at] ? rows : [],
        [{}],
      );
    return {
      text: `${ends[0]} ${text} ${ends[1]} .`,
      binds: nodes.filter((node) => node[0] === '?'),
      rows: (graph) => linked(graph).flatMap(matched),
    };
  }

  /** `holds` gives undefined for an error. */
  function condition(depth) {
    const [a, b, term, other] = [pick(VARIABLES), pick(VARIABLES), pick(TERMS), pick(TERMS)];
    const of = (names, test) => (row) =>
      names.every((name) => name in row) ? test(row) : undefined;
    if (depth > 0 && chance(0.3)) {
      // Only triples and unions, since the standard is unclear on anything else in an EXISTS.
      const [inner, isNegated] = [group(1, { isPlain: true }), chance(0.5)];
      return {
        text: `${isNegated ? 'NOT ' : ''}EXISTS ${inner.text}`,
        holds: (row, graph) => inner.rows(graph).some((found) => agree(row, found)) !== isNegated,
      };
    }
    if (depth > 0 && chance(0.3)) {
      const [both, decisive] = [[condition(depth - 1), condition(depth - 1)], chance(0.5)];
      return {
        text: `(${both.map(({ text }) => text).join(decisive ? ' || ' : ' && ')})`,
        holds(row, graph) {
          const values = both.map(({ holds }) => holds(row, graph));
          if (values.includes(decisive)) return decisive;
          return values.includes(undefined) ? undefined : !decisive;
        },
      };
    }
    const [text, holds] = pick([
      [`${a} = ${term}`, of([a], (row) => row[a] === term)],
      [`${a} IN (${term}, ${other})`, of([a], (row) => [term, other].includes(row[a]))],
      [`${a} != ${term}`, of([a], (row) => row[a] !== term)],
      [`${a} != ${b}`, a === b ? undefined : of([a, b], (row) => row[a] !== row[b])],
      [`${a} = ${b}`, a === b ? undefined : of([a, b], (row) => row[a] === row[b])],
      [`BOUND(${a})`, (row) => a in row],
      [`!BOUND(${a})`, (row) => !(a in row)],
      [`isIRI(${a})`, of([a], (row) => row[a][0] === '<')],
    ]);
    return holds ? { text, holds } : condition(depth);
  }

  function values() {
    const binds = variables(1, 2);
    const table = some(1, 4, () => binds.map(() => (chance(0.15) ? 'UNDEF' : pick(TERMS))));
    const rows = table.map((cells) =>
      Object.fromEntries(
        binds.map((name, at) => [name, cells[at]]).filter(([, cell]) => cell !== 'UNDEF'),
      ),
    );
    const text = `VALUES (${binds.join(' ')}) { ${table.map((cells) => `(${cells.join(' ')})`).join(' ')} }`;
    return { text, binds, rows: () => rows };
  }

  function select(depth) {
    const [where, shown, isDistinct] = [group(depth), variables(1, 3), chance(0.5)];
    if (chance(0.55)) {
      const kept = (rows) => (isDistinct ? distinct(rows) : rows);
      return {
        text: `SELECT ${isDistinct ? 'DISTINCT ' : ''}${shown.join(' ')} ${where.text}`,
        binds: shown,
        rows: (graph) => kept(where.rows(graph).map((row) => projected(row, shown))),
      };
    }
    const [keys, counted] = [shown.slice(1), pick(VARIABLES)];
    const isOfRows = !isDistinct && chance(0.5);
    const aggregate = `COUNT(${isDistinct ? 'DISTINCT ' : ''}${isOfRows ? '*' : counted})`;
    const name = `?n${depth}`;
    return {
      text: `SELECT ${keys.join(' ')} (STR(${aggregate}) AS ${name}) ${where.text} ${keys.length > 0 ? `GROUP BY ${keys.join(' ')}` : ''}`,
      binds: [...keys, name],
      rows(graph) {
        const all = where.rows(graph);
        const groups = keys.length > 0 ? distinct(all.map((row) => projected(row, keys))) : [{}];
        return groups.map((key) => {
          const members = all.filter((row) => keyOf(projected(row, keys)) === keyOf(key));
          const values = isOfRows ? members : members.flatMap((row) => row[counted] ?? []);
          return { ...key, [name]: `"${isDistinct ? new Set(values).size : values.length}"` };
        });
      },
    };
  }

  function joined(depth, isPlain) {
    if (depth === 0 || chance(0.6)) return !isPlain && chance(0.12) ? values() : triple();
    if (isPlain || chance(0.35)) {
      const both = [group(depth - 1, { isPlain }), group(depth - 1, { isPlain })];
      return {
        text: both.map(({ text }) => text).join(' UNION '),
        binds: both.flatMap(({ binds }) => binds),
        rows: (graph) => both.flatMap(({ rows }) => rows(graph)),
      };
    }
    if (chance(0.4)) {
      const inner = select(depth - 1);
      return { ...inner, text: `{ ${inner.text} }` };
    }
    const inner = group(depth - 1);
    if (chance(0.5)) return inner;
    const name = pick(['?g', '?g', ...GRAPHS]);
    return {
      text: `GRAPH ${name} ${inner.text}`,
      binds: [...inner.binds, '?g'],
      rows: () =>
        name === '?g'
          ? GRAPHS.flatMap((g) => join(inner.rows(g), [{ '?g': g }]))
          : inner.rows(name),
    };
  }

  function group(depth, { isPlain = false } = {}) {
    const [texts, binds, steps, filters] = [[], [], [], []];
    some(1, depth + 2, () => {
      const kind = isPlain
        ? 'join'
        : pick([...Array(6).fill('join'), 'filter', 'optional', 'minus', 'bind']);
      const free = VARIABLES.filter((name) => !binds.includes(name));
      if (kind === 'filter') {
        filters.push(condition(depth));
        texts.push(`FILTER (${filters.at(-1).text})`);
      } else if (kind === 'bind' && free.length > 0) {
        const [name, source] = [pick(free), pick([...VARIABLES, ...NODES.slice(0, 2)])];
        const valueIn = (row) => (source[0] === '?' ? row[source] : source);
        texts.push(`BIND (${source} AS ${name})`);
        binds.push(name);
        steps.push((rows) =>
          rows.map((row) => (valueIn(row) ? { ...row, [name]: valueIn(row) } : row)),
        );
      } else if (kind === 'optional' && depth > 0) {
        const inner = group(depth - 1);
        texts.push(`OPTIONAL ${inner.text}`);
        binds.push(...inner.binds);
        steps.push((rows, graph) => {
          const right = inner.unfiltered(graph);
          return rows.flatMap((row) => {
            const found = join([row], right).filter((both) => inner.passes(both, graph));
            return found.length > 0 ? found : [row];
          });
        });
      } else if (kind === 'minus' && depth > 0) {
        const inner = group(depth - 1);
        const removes = (row) => (other) =>
          agree(row, other) && Object.keys(row).some((name) => name in other);
        texts.push(`MINUS ${inner.text}`);
        steps.push((rows, graph) => {
          const right = inner.rows(graph);
          return rows.filter((row) => !right.some(removes(row)));
        });
      } else {
        const inner = joined(depth, isPlain);
        texts.push(inner.text);
        binds.push(...inner.binds);
        steps.push((rows, graph) => join(rows, inner.rows(graph)));
      }
    });
    const known = new Map();
    const unfiltered = (graph) => {
      if (!known.has(graph))
        known.set(
          graph,
          steps.reduce((rows, step) => step(rows, graph), [{}]),
        );
      return known.get(graph);
    };
    const passes = (row, graph) => filters.every(({ holds }) => holds(row, graph));
    const rows = (graph) => unfiltered(graph).filter((row) => passes(row, graph));
    return { text: `{ ${texts.join(' ')} }`, binds, unfiltered, passes, rows };
  }

  const whole = chance(0.5) ? select(2) : group(chance(0.2) ? 3 : 2);
  return {
    hasRepeats,
    trig: quads.map(({ s, p, o, g }) => `${g} { ${s} ${p} ${o} }`).join('\n'),
    text: whole.text.startsWith('{') ? `SELECT * ${whole.text}` : whole.text,
    solutions: () => whole.rows(undefined),
  };
}

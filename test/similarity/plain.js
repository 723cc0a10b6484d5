// Similarity written straight from its definitions, a pair at a time. It shares no code with src/.
// An item is a term, or `entity|quality`.

export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const mean = (values) => sum(values) / values.length;
const over = (part, whole) => (whole === 0 ? 0 : part / whole);

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const half = Math.floor(sorted.length / 2);
  return sorted.length % 2 ? sorted[half] : mean(sorted.slice(half - 1, half + 1));
}

export const MEASURES = [
  'resnik',
  'lin',
  'jiang_conrath',
  'graphic',
  'relevance',
  'jaccard',
  'path',
];

export const COMBINATIONS = {
  median: (rows) => median(rows),
  symmetric_median: (rows, columns) => mean([median(rows), median(columns)]),
  fun_sim_avg: (rows, columns) => mean([mean(rows), mean(columns)]),
  fun_sim_max: (rows, columns) => Math.max(mean(rows), mean(columns)),
  best_match_average: (rows, columns) => mean([...rows, ...columns]),
};

export class Plain {
  #above = new Map();
  #counts = new Map();

  /** `parents` and `profiles` are objects of lists. */
  constructor(parents, profiles, { basis = 'subjects', subsumers = 'entity_quality' } = {}) {
    Object.assign(this, { parents, profiles, subsumers });
    const annotations = Object.values(profiles).map((items) => items.map((it) => this.item(it)));
    const units = basis === 'subjects' ? annotations : annotations.flat().map((item) => [item]);
    this.total = units.length;
    for (const unit of units)
      for (const item of this.closure(unit))
        this.#counts.set(item, (this.#counts.get(item) ?? 0) + 1);
  }

  item(text) {
    return this.subsumers === 'entity' ? text.split('|')[0] : text;
  }

  items(texts) {
    return [...new Set(texts.map((text) => this.item(text)))];
  }

  /** A step widens the entity or the quality, or drops a quality that can be no wider. */
  #parentsOf(item) {
    const [entity, quality] = item.split('|');
    const entities = this.parents[entity] ?? [];
    if (!quality) return entities;
    const qualities = this.parents[quality] ?? [];
    return [
      ...entities.map((wider) => `${wider}|${quality}`),
      ...(qualities.length > 0 ? qualities.map((wider) => `${entity}|${wider}`) : [entity]),
    ];
  }

  /** Each subsumer, with its distance. */
  above(item) {
    if (!this.#above.has(item)) {
      const found = new Map([[item, 0]]);
      for (const parent of this.#parentsOf(item))
        for (const [wider, steps] of this.above(parent))
          found.set(wider, Math.min(steps + 1, found.get(wider) ?? Infinity));
      this.#above.set(item, found);
    }
    return this.#above.get(item);
  }

  closure(items) {
    return new Set(items.flatMap((item) => [...this.above(item).keys()]));
  }

  ic(item) {
    return -Math.log((this.#counts.get(item) ?? 1) / this.total);
  }

  term(measure, a, b) {
    const common = [...this.above(a).keys()].filter((item) => this.above(b).has(item));
    const contents = (items) => [...items].map((item) => this.ic(item));
    const resnik = Math.max(0, ...contents(common));
    const lin = over(2 * resnik, this.ic(a) + this.ic(b));
    const distance = (item) => this.above(a).get(item) + this.above(b).get(item);
    return {
      resnik: () => resnik,
      lin: () => lin,
      jiang_conrath: () => 1 / (1 + (this.ic(a) + this.ic(b) - 2 * resnik)),
      graphic: () => over(sum(contents(common)), sum(contents(this.closure([a, b])))),
      relevance: () => lin * (1 - Math.exp(-resnik)),
      jaccard: () => common.length / this.closure([a, b]).size,
      path: () => 1 / (1 + Math.min(...common.map(distance))),
    }[measure]();
  }

  score({ measure, combine }, x, y) {
    const matrix = this.items(x).map((a) => this.items(y).map((b) => this.term(measure, a, b)));
    return COMBINATIONS[combine](
      matrix.map((row) => Math.max(...row)),
      matrix[0].map((_, column) => Math.max(...matrix.map((row) => row[column]))),
    );
  }

  /** The sufficiency of features that all weigh 1, perhaps within a category. */
  simple(features, category) {
    const contents = (items) =>
      this.items(items)
        .filter((item) => !category || this.above(item).has(category))
        .map((item) => this.ic(item));
    const own = contents(features);
    if (sum(own) === 0) return 0;
    const all = Object.values(this.profiles)
      .map(contents)
      .filter(({ length }) => length > 0);
    const ratios = [
      mean(own) / (mean(all.map(mean)) || 0),
      Math.max(...own) / Math.max(0, ...all.map((values) => Math.max(...values))),
      sum(own) / (mean(all.map(sum)) || 0),
    ];
    return mean(ratios.map((ratio) => Math.min(ratio, 1)));
  }
}

import { spanOf, type Edit, type Span, type Syntax } from './query-edits.js';

/** A block of triple patterns, or the patterns inside `[ ]` or `( )`. */
export interface Block extends Syntax {
  readonly triples: readonly (Pattern | Block)[];
  readonly identifier?: Syntax;
}

interface Pattern extends Syntax {
  readonly subject: Syntax;
  readonly predicate: Syntax;
  readonly object: Syntax;
}

interface Path extends Syntax {
  readonly items: readonly Syntax[];
}

const isPath = (node: Syntax): node is Path => node.type === 'path';
const isBlock = (node: Syntax): node is Block => 'triples' in node;

/**
 * Makes a block match each triple once, where Oxigraph would match it once for each graph that has
 * it. Blank nodes and the steps of paths become variables for the DISTINCT, since solutions that
 * differ only in those are still different solutions, and are then hidden again.
 */
export function distinctBlock(query: string, block: Block): Edit {
  const visible = new Set<string>();
  const patterns: string[] = [];
  const texts = new Map<string, string>();
  let steps = 0;

  function term(node: Syntax): string {
    if (isBlock(node)) {
      node.triples.forEach(add);
      return term(node.identifier!);
    }
    if (node.subType === 'blankNode') {
      return `?phenokb_${Buffer.from((node as { label: string }).label).toString('hex')}`;
    }
    // After ";" or "," a term is repeated without a place of its own, and those of a list have none.
    const span = spanOf(node);
    const key = JSON.stringify(node, (name, value: unknown) =>
      name === 'loc' ? undefined : value,
    );
    if (span) texts.set(key, query.slice(span.start, span.end));
    const text = texts.get(key) ?? `<${node.value}>`;
    if (node.subType === 'variable') visible.add(`?${text.slice(1)}`);
    return text;
  }

  function path(node: Syntax): string {
    if (!isPath(node)) return term(node);
    const { subType = '' } = node;
    const items = node.items.map(path);
    if (subType === '/' || subType === '|') return `(${items.join(subType)})`;
    if (subType === '!') return `!${items[0]!.startsWith('(') ? items[0] : `(${items[0]})`}`;
    if (subType !== '^') return `(${items[0]}${subType})`;
    return isPath(node.items[0]!) ? `^(${items[0]})` : `^${items[0]}`;
  }

  function link(subject: string, predicate: Syntax, object: string): void {
    if (isPath(predicate) && predicate.subType === '^') link(object, predicate.items[0]!, subject);
    else if (isPath(predicate) && predicate.subType === '/') {
      const stops = [
        subject,
        ...predicate.items.slice(1).map(() => `?phenokb_step${steps++}`),
        object,
      ];
      predicate.items.forEach((step, index) => link(stops[index]!, step, stops[index + 1]!));
    } else patterns.push(`${subject} ${path(predicate)} ${object} .`);
  }

  function add(node: Pattern | Block): void {
    if (isBlock(node)) term(node);
    else link(term(node.subject), node.predicate, term(node.object));
  }

  block.triples.forEach(add);
  const shown = [...visible].join(' ') || '?phenokb_nothing';
  return {
    ...extentOf(query, block),
    text: `{ SELECT ${shown} { SELECT DISTINCT * { ${patterns.join(' ')} } } }`,
  };
}

/** The parser's own span for a block ends with its first subject's patterns. */
function extentOf(query: string, block: Block): Span {
  const ends = (node: unknown): number[] =>
    typeof node === 'object' && node !== null
      ? [spanOf(node)?.end ?? 0, ...Object.values(node).flatMap(ends)]
      : [];
  const semicolons = /(?:\s|;|#[^\n\r]*)*/y;
  semicolons.lastIndex = ends(block).reduce((a, b) => Math.max(a, b));
  semicolons.test(query);
  return { start: spanOf(block)!.start, end: semicolons.lastIndex };
}

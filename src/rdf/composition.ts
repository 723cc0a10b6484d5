import { compareText } from '../platform/collections.js';

/** A term, or with qualifiers a post-composition: the genus, narrowed by each qualifier. */
export interface Composition {
  readonly genus: string;
  readonly qualifiers: readonly Qualifier[];
}

export interface Qualifier {
  readonly relation: string;
  readonly filler: Composition;
}

/** Curators nest three or four deep; the limit keeps recursion off the end of the stack. */
const MAX_COMPOSITION_DEPTH = 50;

/** Writes `genus^relation(filler)`. Qualifiers are sorted, so one meaning has one id. */
export function compositionId({ genus, qualifiers }: Composition): string {
  const parts = qualifiers.map(({ relation, filler }) => `^${relation}(${compositionId(filler)})`);
  return genus + [...new Set(parts)].sort(compareText).join('');
}

/** The same composition with each term's and relation's id replaced. */
export function mapComposition(
  { genus, qualifiers }: Composition,
  rename: (id: string) => string,
): Composition {
  return {
    genus: rename(genus),
    qualifiers: qualifiers.map(({ relation, filler }) => ({
      relation: rename(relation),
      filler: mapComposition(filler, rename),
    })),
  };
}

/** Reads what `compositionId` writes, with qualifiers in any order. Undefined if malformed. */
export function parseComposition(id: string): Composition | undefined {
  const tokens = (id.match(/[()^]|[^()^]+/g) ?? []).map((token) => token.trim()).filter(Boolean);
  let next = 0;

  const accept = (mark: string): boolean => tokens[next] === mark && ++next > 0;
  const name = (): string | undefined =>
    /^[^()^]/.test(tokens[next] ?? '') ? tokens[next++] : undefined;

  function composition(depth: number): Composition | undefined {
    const genus = name();
    if (genus === undefined || depth > MAX_COMPOSITION_DEPTH) return undefined;
    const qualifiers: Qualifier[] = [];
    while (accept('^')) {
      const relation = name();
      if (relation === undefined || !accept('(')) return undefined;
      const filler = composition(depth + 1);
      if (!filler || !accept(')')) return undefined;
      qualifiers.push({ relation, filler });
    }
    return { genus, qualifiers };
  }

  const parsed = composition(0);
  return next === tokens.length ? parsed : undefined;
}

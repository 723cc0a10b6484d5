export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Text that takes the place of a span of a query. */
export interface Edit extends Span {
  readonly text: string;
}

/** Any node of a syntax tree, as far as it is looked at here. */
export interface Syntax {
  readonly type?: string;
  readonly subType?: string;
  readonly value?: string;
  readonly loc?: Partial<Span>;
}

/** Where a node is in the query. One that the grammar only implies is nowhere. */
export function spanOf(node: unknown): Span | undefined {
  const { start, end } = (node as Syntax | undefined)?.loc ?? {};
  return start === undefined || end === undefined ? undefined : { start, end };
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function applyEdits(query: string, edits: readonly Edit[]): string {
  let text = '';
  let at = 0;
  for (const { start, end, text: replacement } of edits.toSorted((a, b) => a.start - b.start)) {
    text += query.slice(at, start) + replacement;
    at = end;
  }
  return text + query.slice(at);
}

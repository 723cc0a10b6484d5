import { parseClause, type Clause } from '../formats/obo/clause.js';

/** A line up to the text of its comment. A "!" in quotes or after a backslash starts none. */
const COMMENTED = /^((?:"(?:[^"\\]|\\[^])*"|\\[^]|[^!"\\])*![ \t]*)([^\r\n]*)/;

/**
 * The lines of the header, of each stanza, and of each run of comments that stands between stanzas.
 * A line keeps its own end, and a continued one its continuation.
 */
export function paragraphsOf(text: string): string[][] {
  return text.split(/(?<=[\r\n])(?=[ \t]*\[\w+\]\s)/).flatMap((piece) => {
    const lines = piece.match(/(?:\\(?:\r\n|[^])|[^\\\r\n])*(?:\r\n|\n|\r|$)/g)!.filter(Boolean);
    const last = lines.findLastIndex((line) => /^\s*[^\s!]/.test(line));
    const apart = lines.findIndex(
      (line, at) => at > last + 1 && line.trim() !== '' && lines[at - 1]!.trim() === '',
    );
    return apart < 0 ? [lines] : [lines.slice(0, apart), lines.slice(apart)];
  });
}

export function clauseIn(line: string): Clause | undefined {
  const text = line.replace(/\\(\r\n|\n|\r)/g, '').trim();
  return /^[\w.-]+\s*:/.test(text) ? parseClause(text, 0, () => {}) : undefined;
}

/** The first value of each line with this tag. */
export function valuesIn(lines: readonly string[], tag: string): string[] {
  return lines
    .filter((line) => line.trimStart().startsWith(tag))
    .map(clauseIn)
    .flatMap((clause) => (clause?.tag === tag ? (clause.values[0]?.text ?? []) : []));
}

/** A line that has no comment gets none. */
export function withComment(line: string, change: (comment: string) => string): string {
  return line.replace(COMMENTED, (_, start: string, comment: string) => {
    const next = change(comment);
    // A backslash at the end of a line would join the next one on.
    return start + (next === comment ? next : next.replace(/[\s\\]+/g, ' ').trim());
  });
}

/** The line with another id for its last word, and another `gci_filler`, and all else as it was. */
export function withIds(line: string, target?: string, filler?: string): string {
  return line
    .replace(/^([^:]*:(?:[^{!]*?\s)??)[^\s{!]+(?=\s*(?:[{!]|$))/, (all, start: string) =>
      target === undefined ? all : start + target,
    )
    .replace(/([{,]\s*gci_filler\s*=\s*"?)[^\s",}]+/, (all, start: string) =>
      filler === undefined ? all : start + filler,
    );
}

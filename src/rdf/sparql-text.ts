/** Strings, IRIs, comments and escapes: the parts of a query in which no mark means anything. */
const OPAQUE = [
  String.raw`"""(?:"{0,2}(?:[^"\\]|\\.))*"""`,
  String.raw`'''(?:'{0,2}(?:[^'\\]|\\.))*'''`,
  String.raw`"(?:[^"\\\n]|\\.)*"`,
  String.raw`'(?:[^'\\\n]|\\.)*'`,
  String.raw`<[^<>"{}|^\x60\\\s]*>`,
  String.raw`#[^\n\r]*`,
  String.raw`\\.`,
].join('|');

/** A search for `pattern` in SPARQL. It is the first group of a match; skip matches without one. */
export function outsideText(pattern: RegExp): RegExp {
  return new RegExp(`${OPAQUE}|(${pattern.source})`, 'gs');
}

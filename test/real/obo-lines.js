// Reads OBO into comparable clauses with none of phenokb's code.

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const PAIR = new RegExp(String.raw`([^\s,={]+)=(${STRING})`, 'g');
const PARTS = new RegExp(
  String.raw`^([\w-]+): *((?:${STRING}|\\.|[^\\])*?) *(\{(?:[^\s,={]+=${STRING},? ?)+\})?(?: +!.*)?$`,
);

const plain = (text) =>
  text.replace(/\\(.)/g, (_, mark) => ({ n: '\n', t: '\t', W: ' ' })[mark] ?? mark);

/** Each clause as `stanza | tag: value {qualifiers}`, without comments and escapes, and with lists sorted. */
export function clausesOf(text) {
  const clauses = new Set();
  for (const block of text.split(/\n(?=\[\w+\]\n)/)) {
    const stanza = /^\[(\w+)\]\nid: (\S+)/.exec(block)?.slice(1).join(' ') ?? 'header';
    for (const line of block.split('\n').filter((found) => /^[\w-]+:/.test(found))) {
      const [, tag, value, qualifiers = ''] = PARTS.exec(line.trim());
      const pairs = [...qualifiers.matchAll(PAIR)].map(
        ([, name, quoted]) => `${name}=${plain(quoted)}`,
      );
      const [, start = value, list] =
        new RegExp(String.raw`^(${STRING}[^[]*?) *\[(.*)\]$`).exec(value) ?? [];
      const xrefs =
        list
          ?.match(new RegExp(String.raw`(?:${STRING}|\\.|[^,])+`, 'g'))
          ?.map((xref) => plain(xref.trim())) ?? [];
      clauses.add(
        `${stanza} | ${tag}: ${plain(start)} [${[...new Set(xrefs)].sort()}] {${[...new Set(pairs)].sort()}}`,
      );
    }
  }
  return clauses;
}

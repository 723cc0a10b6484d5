import { clauseOf, parseClause, type Clause } from '../formats/obo/clause.js';
import { clauseText, stanzaText } from '../formats/obo/writer.js';
import type { Editor, NewTerm, Successor } from './editor.js';

/** The clauses whose last word is a term that the stanza relies on. */
const LOGICAL = [
  'is_a',
  'relationship',
  'intersection_of',
  'union_of',
  'equivalent_to',
  'disjoint_from',
  'domain',
  'range',
  'instance_of',
];
const POINTERS = [...LOGICAL, 'replaced_by', 'consider'];

/** The header or a stanza. Each line keeps its own end, and a continued one its continuation. */
interface Block {
  readonly type: string | undefined;
  readonly id: string | undefined;
  lines: string[];
}

/** Edits OBO line by line, so that everything else in the file stays as its curators wrote it. */
export class OboEditor implements Editor {
  private blocks: Block[];
  private readonly lineEnd: string;

  /** `iriOf` tells whether two ids are one term's. */
  constructor(
    text: string,
    private readonly iriOf: (id: string) => string,
  ) {
    this.lineEnd = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
    const whole = /[\r\n]$/.test(text) ? text : text + this.lineEnd;
    this.blocks = whole.split(/(?<=[\r\n])(?=[ \t]*\[\w+\]\s)/).map(blockOf);
  }

  has(id: string): boolean {
    return this.stanzasOf(id).length > 0;
  }

  usersOf(id: string): string[] {
    const own = this.stanzasOf(id);
    const users = this.blocks.filter(
      (block) => !own.includes(block) && block.lines.some((line) => this.pointsAt(line, id)),
    );
    return [...new Set(users.flatMap((block) => block.id ?? []))];
  }

  create({ id, name, definition, parents = [] }: NewTerm): void {
    const clauses = [clauseOf('name', name), ...parents.map((parent) => clauseOf('is_a', parent))];
    if (definition)
      clauses.push({ ...clauseOf('def'), values: [{ text: definition, quoted: true }] });
    const text = `${stanzaText({ type: 'Term', id, clauses }, (other) => this.nameOf(other))}\n`;
    const at = Math.max(
      this.blocks.findLastIndex(({ type }) => type === undefined || type === 'Term'),
      0,
    );
    const before = this.blocks[at]!;
    if (before.lines.at(-1)?.trim()) before.lines.push(this.lineEnd);
    this.blocks.splice(at + 1, 0, blockOf(text.replaceAll('\n', this.lineEnd)));
  }

  relabel(id: string, name: string): void {
    let old: Clause | undefined;
    const stanzas = this.stanzasOf(id);
    const [first] = stanzas;
    const at = first!.lines.findIndex((line) => /^\s*name\s*:/.test(line));
    for (const stanza of stanzas) {
      old ??= stanza.lines.map(clauseIn).find((clause) => clause?.tag === 'name');
      stanza.lines = stanza.lines.filter((line) => clauseIn(line)?.tag !== 'name');
    }
    const line = this.line({ ...clauseOf('name', name), qualifiers: old?.qualifiers ?? [] });
    first!.lines.splice(
      at >= 0 ? at : first!.lines.findIndex((other) => clauseIn(other)?.tag === 'id') + 1,
      0,
      line,
    );
    for (const block of this.blocks) {
      block.lines = block.lines.map((other) => {
        const isStale =
          / ! /.test(other) &&
          this.pointsAt(other, id) &&
          this.same(clauseIn(other)!.values.at(-1)!.text, id);
        return isStale ? this.line(clauseIn(other)!, name) : other;
      });
    }
  }

  remove(id: string): void {
    const own = this.stanzasOf(id);
    this.blocks = this.blocks.filter((block) => !own.includes(block));
    for (const block of this.blocks) {
      const cut = block.lines.filter((line) => this.pointsAt(line, id));
      if (cut.length === 0) continue;
      // What is left of a definition would define something else.
      const broken = cut
        .map((line) => clauseIn(line)!.tag)
        .filter((tag) => tag === 'intersection_of' || tag === 'union_of');
      block.lines = block.lines.filter(
        (line) => !cut.includes(line) && !broken.some((tag) => clauseIn(line)?.tag === tag),
      );
    }
  }

  follow(successorOf: Successor): void {
    for (const block of this.blocks.filter(
      ({ lines }) => !lines.some((line) => /^\s*is_obsolete\s*:\s*true/i.test(line)),
    )) {
      block.lines = block.lines.map((line) => {
        const clause = LOGICAL.some((tag) => line.trimStart().startsWith(tag))
          ? clauseIn(line)
          : undefined;
        if (!clause || !LOGICAL.includes(clause.tag) || clause.values.length === 0) return line;
        const next = successorOf(clause.values.at(-1)!.text);
        const qualifiers = clause.qualifiers.map(
          ([name, value]) =>
            [name, (name === 'gci_filler' && successorOf(value)?.id) || value] as const,
        );
        if (!next && qualifiers.every(([, value], index) => value === clause.qualifiers[index]![1]))
          return line;
        const values = next
          ? clause.values.with(-1, { text: next.id, quoted: false })
          : clause.values;
        return this.line({ ...clause, values, qualifiers }, next?.name);
      });
    }
  }

  text(): Promise<string> {
    return Promise.resolve(this.blocks.map(({ lines }) => lines.join('')).join(''));
  }

  private stanzasOf(id: string): Block[] {
    const iri = this.iriOf(id);
    return this.blocks.filter(
      (block) => block.type !== 'Typedef' && block.id !== undefined && this.iriOf(block.id) === iri,
    );
  }

  private nameOf(id: string): string | undefined {
    return this.stanzasOf(id)
      .flatMap(({ lines }) => lines.map(clauseIn))
      .find((clause) => clause?.tag === 'name')?.values[0]?.text;
  }

  private pointsAt(line: string, id: string): boolean {
    // Most lines are ruled out without being parsed.
    const clause = line.includes(/[\w.-]*$/.exec(id)![0].replace(/^.*_/, ''))
      ? clauseIn(line)
      : undefined;
    if (!clause || !POINTERS.includes(clause.tag)) return false;
    const ids = [
      clause.values.at(-1)?.text ?? '',
      ...clause.qualifiers.filter(([name]) => name === 'gci_filler').map(([, value]) => value),
    ];
    return ids.some((other) => this.same(other, id));
  }

  private same(a: string, b: string): boolean {
    return this.iriOf(a) === this.iriOf(b);
  }

  private line(clause: Clause, comment?: string): string {
    return clauseText(clause, () => comment) + this.lineEnd;
  }
}

function blockOf(text: string): Block {
  const lines = text.match(/(?:\\(?:\r\n|[^])|[^\\\r\n])*(?:\r\n|\n|\r|$)/g)!.filter(Boolean);
  const type = /^\s*\[(\w+)\]/.exec(text)?.[1];
  const idLine = type && lines.find((line) => /^\s*id\s*:/.test(line));
  return { type, id: idLine && clauseIn(idLine)?.values[0]?.text, lines };
}

function clauseIn(line: string): Clause | undefined {
  const text = line.replace(/\\(\r\n|\n|\r)/g, '').trim();
  return /^[\w.-]+\s*:/.test(text) ? parseClause(text, 0, () => {}) : undefined;
}

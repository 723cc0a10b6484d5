import { clauseOf, type Clause } from '../formats/obo/clause.js';
import { clauseText, stanzaText } from '../formats/obo/writer.js';
import type { Editor, NewTerm, Successor } from './editor.js';
import { clauseIn, paragraphsOf, valuesIn, withComment, withIds } from './obo-lines.js';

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

/** The header, a stanza, or comments between stanzas. */
interface Block {
  readonly type: string | undefined;
  readonly id: string | undefined;
  readonly iri: string | undefined;
  /** The IRIs of a term's alt_ids, or of a relation's xrefs. */
  readonly others: readonly string[];
  lines: string[];
}

/** Edits OBO line by line, so that everything else in the file stays as its curators wrote it. */
export class OboEditor implements Editor {
  private blocks: Block[];
  private readonly lineEnd: string;
  private readonly lacksLastEnd: boolean;

  /** `iriOf` tells whether two ids are one term's. */
  constructor(
    text: string,
    private readonly iriOf: (id: string) => string,
  ) {
    this.lineEnd = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
    this.lacksLastEnd = !/[\r\n]$/.test(text);
    this.blocks = this.blocksOf(this.lacksLastEnd ? text + this.lineEnd : text);
  }

  has(id: string): boolean {
    return this.stanzasOf(id).length > 0;
  }

  ownerOf(id: string): string | undefined {
    const iri = this.iriOf(id);
    return this.blocks.find((block) => block.iri === iri || block.others.includes(iri))?.id;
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
      this.blocks.findLastIndex(({ type }) => type === 'Term'),
      0,
    );
    const before = this.blocks[at]!;
    if (before.lines.at(-1)?.trim()) before.lines.push(this.lineEnd);
    this.blocks.splice(at + 1, 0, ...this.blocksOf(text.replaceAll('\n', this.lineEnd)));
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
    const oldName = old?.values[0]?.text;
    if (!oldName) return;
    // A comment may name the relation first, or be a curator's own note.
    const renamed = (comment: string): string =>
      ` ${comment.trimEnd()}`.endsWith(` ${oldName}`)
        ? comment.trimEnd().slice(0, -oldName.length) + name
        : comment;
    for (const block of this.blocks) {
      block.lines = block.lines.map((other) =>
        this.pointsAt(other, id) && this.same(clauseIn(other)!.values.at(-1)!.text, id)
          ? withComment(other, renamed)
          : other,
      );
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
        const child = clause.tag === 'is_a' ? block.id : undefined;
        const next = successorOf(clause.values.at(-1)!.text, child);
        const filler = clause.qualifiers.find(([name]) => name === 'gci_filler')?.[1];
        const moved = withIds(line, next?.id, filler && successorOf(filler)?.id);
        return withComment(moved, (comment) => next?.name ?? comment);
      });
    }
  }

  text(): Promise<string> {
    const text = this.blocks.map(({ lines }) => lines.join('')).join('');
    return Promise.resolve(this.lacksLastEnd ? text.slice(0, -this.lineEnd.length) : text);
  }

  private blocksOf(text: string): Block[] {
    return paragraphsOf(text).map((lines) => {
      const type = /^\s*\[(\w+)\]/.exec(lines[0]!)?.[1];
      const [id] = type ? valuesIn(lines, 'id') : [];
      const others = valuesIn(lines, type === 'Typedef' ? 'xref' : 'alt_id').map(this.iriOf);
      return { type, id, iri: id && this.iriOf(id), others, lines };
    });
  }

  private stanzasOf(id: string): Block[] {
    const iri = this.iriOf(id);
    return this.blocks.filter((block) => block.type !== 'Typedef' && block.iri === iri);
  }

  private nameOf(id: string): string | undefined {
    return this.stanzasOf(id).flatMap(({ lines }) => valuesIn(lines, 'name'))[0];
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

  private line(clause: Clause): string {
    return clauseText(clause, () => undefined) + this.lineEnd;
  }
}

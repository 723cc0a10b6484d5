import { place } from '../formats/problem.js';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { outsideText } from '../rdf/sparql-text.js';
import { textOf, written, type Term } from '../rdf/term.js';
import { xsd } from '../rdf/vocabulary.js';
import { Condition, type Settings } from './conditions.js';

/** The RDF terms that take the place of each `$name`. */
export type Slots = ReadonlyMap<string, readonly Term[]>;

/** `at` is its file and line. */
interface Line {
  readonly text: string;
  readonly at: string;
}

interface Choice extends Pick<Line, 'at'> {
  readonly condition: Condition;
  readonly yes: Block[];
  readonly no: Block[];
}

type Block = Line | Choice;

const DIRECTIVE = /^(\s*)#(if|else|end|include)(?: +(\S.*?))?\s*$/;
const SLOT = outsideText(/\$\w+/);

/** SPARQL in which `#if`, `#else` and `#end` lines choose parts, and `#include` shares them. */
export class QueryTemplate {
  /** The names that its conditions and slots use, each with a place where it does. */
  readonly names = new Map<string, string>();
  private readonly blocks: Block[] = [];
  private readonly open: Block[][] = [this.blocks];

  constructor(
    text: string,
    file: string,
    firstLine: number,
    private readonly include: (name: string) => QueryTemplate,
  ) {
    const lines = text.trimEnd().split('\n');
    const start = lines.findIndex((line) => line.trim() !== '');
    lines.forEach((line, index) => {
      const at = place(file, firstLine + index);
      try {
        if (index >= start) this.read({ text: line, at });
      } catch (error) {
        throw error instanceof PhenokbError
          ? error
          : new PhenokbError(`${at}: ${messageOf(error)}`);
      }
    });
    const unclosed = this.open.at(-2)?.at(-1);
    if (unclosed) throw new PhenokbError(`${unclosed.at}: There is an #if with no #end.`);
  }

  /** Values go in only as RDF terms. A slot with no value stays, and is then a SPARQL variable. */
  render(settings: Settings, slots: Slots): string {
    return this.linesFor(settings)
      .map(({ text }) => text)
      .join('\n')
      .replace(
        SLOT,
        (text, slot?: string) => (slot && slots.get(slot.slice(1))?.map(inQuery).join(' ')) ?? text,
      );
  }

  linesFor(settings: Settings, blocks: readonly Block[] = this.blocks): Line[] {
    return blocks.flatMap((block) =>
      'text' in block
        ? block
        : this.linesFor(settings, block.condition.holds(settings) ? block.yes : block.no),
    );
  }

  private read({ text, at }: Line): void {
    const { open } = this;
    const [, indent = '', directive, argument = ''] = DIRECTIVE.exec(text) ?? [];
    const blocks = open.at(-1)!;
    if (directive === 'if') {
      const choice = { condition: new Condition(argument), yes: [], no: [], at };
      for (const name of choice.condition.names) this.names.set(name, at);
      blocks.push(choice);
      open.push(choice.yes);
    } else if (directive === 'include') {
      const included = this.include(argument);
      for (const [name, place] of included.names) this.names.set(name, place);
      blocks.push(...indented(included.blocks, indent));
    } else if (directive) {
      const closed = open.pop();
      const choice = open.at(-1)?.at(-1);
      if (!choice || 'text' in choice) throw new Error(`There is an #${directive} with no #if.`);
      if (directive === 'else' && closed === choice.no)
        throw new Error('There is an #if with a second #else.');
      if (directive === 'else') open.push(choice.no);
    } else {
      for (const [, slot] of text.matchAll(SLOT)) if (slot) this.names.set(slot.slice(1), at);
      blocks.push({ text, at });
    }
  }
}

/** One row of a VALUES block, which may stand in a slot as a term does. */
export function tuple(...terms: (Term | undefined)[]): Term {
  return `(${terms.map((term) => (term === undefined ? 'UNDEF' : written(term))).join(' ')})`;
}

/** A whole number is written bare, so that it can follow LIMIT. */
function inQuery(term: Term): string {
  if (term.startsWith('(')) return term;
  return term.endsWith(`"^^<${xsd.integer}>`) && /^"\d+"\^/.test(term)
    ? textOf(term)
    : written(term);
}

function indented(blocks: readonly Block[], indent: string): Block[] {
  return blocks.map((block) =>
    'text' in block
      ? { ...block, text: block.text && indent + block.text }
      : { ...block, yes: indented(block.yes, indent), no: indented(block.no, indent) },
  );
}

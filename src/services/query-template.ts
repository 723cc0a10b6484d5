import { outsideText } from '../rdf/sparql-text.js';
import { written, type Term } from '../rdf/term.js';
import { Condition, type Settings } from './conditions.js';

/** The RDF terms that take the place of each `$name`. */
export type Slots = ReadonlyMap<string, readonly Term[]>;

type Block =
  string | { readonly condition: Condition; readonly yes: Block[]; readonly no: Block[] };

const DIRECTIVE = /^(\s*)#(if|else|end|include)(?: +(\S.*?))?\s*$/;
const SLOT = outsideText(/\$\w+/);

/** SPARQL in which `#if`, `#else` and `#end` lines choose parts, and `#include` shares them. */
export class QueryTemplate {
  /** The names that its conditions and slots use. */
  readonly names = new Set<string>();
  private readonly blocks: Block[] = [];

  constructor(text: string, include: (name: string) => QueryTemplate) {
    const open: Block[][] = [this.blocks];
    for (const line of text.trim().split('\n')) {
      const [, indent = '', directive, argument = ''] = DIRECTIVE.exec(line) ?? [];
      const blocks = open.at(-1)!;
      if (directive === 'if') {
        const choice = { condition: new Condition(argument), yes: [], no: [] };
        for (const name of choice.condition.names) this.names.add(name);
        blocks.push(choice);
        open.push(choice.yes);
      } else if (directive === 'include') {
        const included = include(argument);
        for (const name of included.names) this.names.add(name);
        blocks.push(...indented(included.blocks, indent));
      } else if (directive) {
        const closed = open.pop();
        const choice = open.at(-1)?.at(-1);
        if (typeof choice !== 'object') throw new Error(`There is an #${directive} with no #if.`);
        if (directive === 'else' && closed === choice.no)
          throw new Error('There is an #if with a second #else.');
        if (directive === 'else') open.push(choice.no);
      } else {
        for (const [, slot] of line.matchAll(SLOT)) if (slot) this.names.add(slot.slice(1));
        blocks.push(line);
      }
    }
    if (open.length > 1) throw new Error('There is an #if with no #end.');
  }

  /** Values go in only as RDF terms. A slot with no value stays, and is then a SPARQL variable. */
  render(settings: Settings, slots: Slots): string {
    return chosen(this.blocks, settings)
      .join('\n')
      .replace(
        SLOT,
        (text, slot?: string) =>
          (slot &&
            slots
              .get(slot.slice(1))
              ?.map((term) => (term.startsWith('(') ? term : written(term)))
              .join(' ')) ??
          text,
      );
  }
}

/** One row of a VALUES block, which may stand in a slot as a term does. */
export function tuple(...terms: (Term | undefined)[]): Term {
  return `(${terms.map((term) => (term === undefined ? 'UNDEF' : written(term))).join(' ')})`;
}

function chosen(blocks: readonly Block[], settings: Settings): string[] {
  return blocks.flatMap((block) =>
    typeof block === 'string'
      ? block
      : chosen(block.condition.holds(settings) ? block.yes : block.no, settings),
  );
}

function indented(blocks: readonly Block[], indent: string): Block[] {
  return blocks.map((block) =>
    typeof block === 'string'
      ? block && indent + block
      : { ...block, yes: indented(block.yes, indent), no: indented(block.no, indent) },
  );
}

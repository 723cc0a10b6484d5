import { entry } from '../../platform/collections.js';
import type { Description } from '../../rdf/graph.js';
import { isIri, type Term } from '../../rdf/term.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { abbreviate, prefixLines } from './turtle.js';

const PREFIXES = Object.entries(NAMESPACES);
const PIECE_LENGTH = 256 * 1024;

/**
 * Writes one named graph as TriG. IRIs that phenokb minted stay relative. N3.js writes the same
 * syntax, but makes objects for each of the millions of triples and tests every IRI every time.
 */
export class TrigWriter {
  /** How many triples have been written. */
  triples = 0;

  private readonly abbreviations = new Map<Term, string>();

  *write(graph: Term, descriptions: Iterable<Description>): Generator<string> {
    let text = `${prefixLines(PREFIXES)}\n<${graph}> {\n`;
    for (const [subject, properties] of descriptions) {
      let lead = `${this.term(subject)} `;
      for (const [predicate, objects] of properties) {
        if (objects.length === 0) continue;
        text += `${lead}${this.term(predicate)} ${objects.map((term) => this.term(term)).join(', ')}`;
        lead = ' ;\n  ';
        this.triples += objects.length;
      }
      if (lead === ' ;\n  ') text += ' .\n';
      if (text.length >= PIECE_LENGTH) {
        yield text;
        text = '';
      }
    }
    yield `${text}}\n`;
  }

  private term(term: Term): string {
    if (!isIri(term)) return term;
    if (term.startsWith('id/')) return `<${term}>`;
    return entry(this.abbreviations, term, () => abbreviate(term, PREFIXES));
  }
}

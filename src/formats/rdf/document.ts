import { entry } from '../../platform/collections.js';
import { Graph } from '../../rdf/graph.js';
import { safeIri } from '../../rdf/iri.js';
import { LANGUAGE_TAG } from '../../rdf/language.js';
import { literal, tagged, type Term } from '../../rdf/term.js';
import { BrokenFileError, quote, type Problem } from '../problem.js';
import { CONTROL } from '../text.js';

/** A term as RDF/JS parsers give it. */
export interface ParsedTerm {
  readonly termType: string;
  readonly value: string;
  readonly language?: string;
  readonly datatype?: { readonly value: string };
}

export interface ParsedQuad {
  readonly subject: ParsedTerm;
  readonly predicate: ParsedTerm;
  readonly object: ParsedTerm;
}

/** For RDF that is known to be sound. A blank node keeps its label. */
export function parsedTerm({ termType, value, language, datatype }: ParsedTerm): Term {
  if (termType === 'Literal')
    return language ? tagged(value, language) : literal(value, datatype?.value);
  return termType === 'BlankNode' ? `_:${value}` : value;
}

/** A file of RDF. Any named graphs in it are joined. */
export class RdfDocument {
  readonly graph = new Graph('');
  readonly prefixes = new Map<string, string>();
  readonly problems: Problem[] = [];
  private readonly blankNodes = new Map<string, Term>();
  private readonly iris = new Map<string, Term>();

  add({ subject, predicate, object }: ParsedQuad): void {
    this.graph.add(this.term(subject), this.term(predicate), this.term(object));
  }

  iri(text: string): Term {
    return entry(this.iris, text, () => {
      if (!/^[a-z][a-z\d+.-]*:/i.test(text)) {
        throw new BrokenFileError(`${quote(text)} is not an absolute IRI.`);
      }
      const iri = safeIri(text.toWellFormed());
      if (iri !== text) this.untidy(`The IRI ${quote(text, 200)} is loaded as ${iri}.`);
      return iri;
    });
  }

  /** Text that every format can carry. */
  text(text: string): string {
    if (text.search(CONTROL) < 0 && text.isWellFormed()) return text;
    this.untidy(
      `A control character or half a character in ${quote(text.toWellFormed())} is replaced.`,
    );
    return text.toWellFormed().replace(CONTROL, ' ');
  }

  private term({ termType, value, language, datatype }: ParsedTerm): Term {
    if (termType === 'NamedNode') return this.iri(value);
    if (termType === 'BlankNode') return entry(this.blankNodes, value, () => this.graph.node());
    if (termType !== 'Literal') {
      throw new BrokenFileError(
        'The file has a triple term or a variable, which RDF 1.1 does not.',
      );
    }
    if (!language) return literal(this.text(value), datatype && this.iri(datatype.value));
    const tag = language.replaceAll('_', '-');
    if (LANGUAGE_TAG.test(tag)) return tagged(this.text(value), tag);
    this.untidy(`${quote(language)} is not a language tag. Its text is loaded without it.`);
    return literal(this.text(value));
  }

  private untidy(message: string): void {
    this.problems.push({ kind: 'untidy-clause', message });
  }
}

import { Readable } from 'node:stream';
import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'n3';
import { parsedTerm } from '../../formats/rdf/document.js';
import { safeIri } from '../../rdf/iri.js';
import { LANGUAGE_TAG } from '../../rdf/language.js';
import { isBlank, isIri, parseLiteral, type Term } from '../../rdf/term.js';
import { UNION, type Pattern, type Quad } from './pattern.js';
import type { Patterns } from './patterns.js';

/** A subject, a predicate, an object and a graph. One that is left out, or a variable, matches any term. */
export type RdfjsPattern = Parameters<RDF.Source['match']>;

/** The engine passes over all earlier rows to reach a slice, so slices are few and long. */
const FIRST_SLICE = 10_000;
const LONGEST_SLICE = 320_000;

const factory: RDF.DataFactory = DataFactory;

/** Patterns as an RDF/JS Source. `open` is called once for each question. */
export class RdfjsSource implements RDF.Source {
  constructor(private readonly open: () => Pick<Patterns, 'count' | 'slice'>) {}

  match(...terms: RdfjsPattern): Readable {
    return Readable.from(this.quads(terms));
  }

  /** Without this, Comunica reads every match in order to count them. */
  async countQuads(...terms: RdfjsPattern): Promise<number> {
    const pattern = patternOf(terms);
    return pattern ? this.open().count(pattern) : 0;
  }

  private async *quads(terms: RdfjsPattern): AsyncGenerator<RDF.Quad> {
    const pattern = patternOf(terms);
    if (!pattern) return;
    const patterns = this.open();
    for (let offset = 0, limit = FIRST_SLICE; ; limit = Math.min(2 * limit, LONGEST_SLICE)) {
      const quads = await patterns.slice(pattern, { offset, limit });
      for (const quad of quads) yield rdfjsQuad(quad);
      if (quads.length < limit) return;
      offset += limit;
    }
  }
}

/** Undefined if it has a term that no snapshot can hold, which is thus never written into a query. */
function patternOf(terms: RdfjsPattern): Pattern | undefined {
  const given = terms.map((term) => (!term || term.termType === 'Variable' ? undefined : term));
  if (!given.every((term, at) => !term || canBeHeld(term, at === 3))) return undefined;
  const [subject, predicate, object, graph] = given.map(
    (term) => term && (term.termType === 'DefaultGraph' ? UNION : parsedTerm(term)),
  );
  return [subject, predicate, object, graph];
}

function canBeHeld(term: RDF.Term, isGraph: boolean): boolean {
  switch (term.termType) {
    case 'NamedNode':
      return /^[a-z][a-z\d+.-]*:/i.test(term.value) && isSafe(term.value);
    case 'Literal':
      return (
        term.value.isWellFormed() &&
        !term.direction &&
        (term.language ? LANGUAGE_TAG.test(term.language) : canBeHeld(term.datatype, false))
      );
    case 'BlankNode':
      return true;
    case 'DefaultGraph':
      return isGraph;
    case 'Variable':
    case 'Quad':
      return false;
    default:
      throw new TypeError(
        `A pattern takes RDF/JS terms, such as namedNode(iri), and not ${JSON.stringify(term)}.`,
      );
  }
}

const isSafe = (iri: string): boolean => iri.isWellFormed() && safeIri(iri) === iri;

function rdfjsQuad([subject, predicate, object, graph]: Quad): RDF.Quad {
  return factory.quad(
    rdfjsTerm(subject) as RDF.Quad_Subject,
    factory.namedNode(predicate),
    rdfjsTerm(object),
    graph === UNION ? factory.defaultGraph() : factory.namedNode(graph),
  );
}

function rdfjsTerm(term: Term): RDF.NamedNode | RDF.BlankNode | RDF.Literal {
  if (isIri(term)) return factory.namedNode(term);
  if (isBlank(term)) return factory.blankNode(term.slice(2));
  const { text, language, datatype } = parseLiteral(term);
  return factory.literal(text, datatype === undefined ? language : factory.namedNode(datatype));
}

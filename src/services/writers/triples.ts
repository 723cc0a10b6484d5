import { batchesOf, entry } from '../../platform/collections.js';
import { FALSE, TRUE, isIri, literal, type Term, type Triple } from '../../rdf/term.js';
import { rdf, rdfs, xsd } from '../../rdf/vocabulary.js';
import { MEMBERS_A_BATCH, shortBatches, type Answer } from '../answer.js';
import { ALIASED, type Context } from '../context.js';
import { SOLUTIONS } from '../frame.js';
import { isList, isObject, type Json, type JsonObject } from '../json.js';

/**
 * The triples of an answer, a batch at a time, each subject's together. It knows just the JSON-LD
 * that frames can make, and so needs neither the whole document nor a processor's passes over it.
 */
export async function* triplesOf(
  { document, list }: Answer,
  context: Context,
): AsyncGenerator<Triple[]> {
  const walk = new Walk(context);
  const root = document && walk.node(document);
  yield* walk.batches();
  for await (const batch of shortBatches(list?.batches ?? [])) {
    if (root) walk.node({ [list!.key]: batch }, root);
    else for (const member of batch) if (isObject(member)) walk.node(member);
    yield* walk.batches();
  }
}

class Walk {
  private readonly triples: Triple[] = [];
  private readonly later: [part: JsonObject, subject: Term, above: string][] = [];
  private blankNodes = 0;
  /** The terms whose names have been given, as one term may be mentioned many thousand times. */
  private readonly named = new Set<Term>();
  private readonly meanings = new Map<string, Map<string, ReturnType<Context['meaningOf']>>>();

  constructor(private readonly context: Context) {}

  /** The triples so far, and then those of the long lists that were put off. */
  *batches(): Generator<Triple[]> {
    yield this.triples.splice(0);
    for (let part; (part = this.later.shift());) {
      this.node(...part);
      yield this.triples.splice(0);
    }
  }

  node(node: JsonObject, given?: Term, above = ''): Term {
    const subject = given ?? this.subjectOf(above === SOLUTIONS ? {} : node);
    const { id, iri, name, '@type': type, ...rest }: JsonObject = above === SOLUTIONS ? {} : node;
    const properties = above === SOLUTIONS ? node : rest;
    const own: Triple[] = [];
    if (name !== undefined && !this.named.has(subject)) {
      if (isIri(subject)) this.named.add(subject);
      own.push([subject, rdfs.label, this.value(name, undefined)]);
      if (iri !== undefined && type === ALIASED) {
        own.push([subject, rdf.type, this.meaning(ALIASED).iri]);
        own.push([subject, this.context.expand('pk:id'), this.value(id!, undefined)]);
      }
    }
    if (typeof type === 'string' && type !== ALIASED)
      own.push([subject, rdf.type, this.context.expand(type)]);
    for (const [key, values] of Object.entries(properties)) {
      if (isList(values) && values.length > MEMBERS_A_BATCH) {
        for (const some of batchesOf(values, MEMBERS_A_BATCH))
          this.later.push([{ [key]: some }, subject, above]);
        continue;
      }
      const meaning = this.meaning(key, above);
      for (const value of isList(values) ? values : [values]) {
        if (value !== null && value !== undefined)
          own.push([
            subject,
            meaning.iri,
            isObject(value) ? this.node(value, undefined, key) : this.value(value, meaning.type),
          ]);
      }
    }
    for (const triple of own) this.triples.push(triple);
    return subject;
  }

  private subjectOf({ id, iri }: JsonObject): Term {
    const reference = iri ?? id;
    return typeof reference === 'string'
      ? this.context.expand(reference)
      : `_:b${this.blankNodes++}`;
  }

  private value(value: Json, type: string | undefined): Term {
    if (typeof value === 'boolean') return value ? TRUE : FALSE;
    if (typeof value === 'number') return numberLiteral(value, type);
    return type === '@id' ? this.context.expand(value as string) : literal(value as string, type);
  }

  private meaning(key: string, above = ''): ReturnType<Context['meaningOf']> {
    return entry(
      entry(this.meanings, above, () => new Map()),
      key,
      () => this.context.meaningOf(key, above),
    );
  }
}

/** In the canonical forms that JSON-LD prescribes, such as 1.5E0. */
function numberLiteral(value: number, type: string | undefined): Term {
  if (Number.isInteger(value) && type !== xsd.double) return literal(String(value), xsd.integer);
  return literal(value.toExponential(15).replace(/(\.\d+?)0*e\+?/, '$1E'), xsd.double);
}

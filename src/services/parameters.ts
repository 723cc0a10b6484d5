import { quote } from '../formats/problem.js';
import { parseComposition } from '../rdf/composition.js';
import { FALSE, TRUE, integer, isLiteral, literal, textOf, type Term } from '../rdf/term.js';
import { Condition, type Settings } from './conditions.js';
import type { Entry, Lexicon } from './lexicon.js';
import type { NamedQuery } from './named-queries.js';
import type { Parameter } from './query-header.js';
import type { Slots } from './query-template.js';
import { RequestError } from './request-error.js';

/** A request's parameters, checked: as text for conditions, and as RDF terms for slots. */
export interface Binding {
  readonly settings: Settings;
  readonly slots: Slots;
}

export type Given = Iterable<readonly [name: string, value: string]>;

/** What each type of parameter may name. */
const KINDS: Record<'term' | 'filter' | 'gene' | 'publication', readonly Entry['kind'][]> = {
  term: ['term', 'composition', 'relation', 'gene', 'genotype', 'stage'],
  filter: ['term', 'composition', 'relation', 'gene'],
  gene: ['gene'],
  publication: ['publication'],
};

/** With `isPartial`, a required parameter may be left out, as when a query is only shown. */
export function bind(
  query: NamedQuery,
  given: Given,
  lexicon: Lexicon,
  isPartial = false,
): Binding {
  const texts = textsOf(query, given);
  const settings = new Map<string, string>();
  const slots = new Map<string, Term[]>();
  for (const [name, parameter] of Object.entries(query.parameters)) {
    const text = texts.get(name) ?? parameter.default;
    if (text === undefined) {
      if (parameter.required && !isPartial) throw bad(name, `is required. ${parameter.summary}`);
      continue;
    }
    const term = termOf(name, parameter, text, lexicon);
    slots.set(name, [term]);
    settings.set(name, isLiteral(term) ? textOf(term) : text);
  }
  for (const [name, { attribute_if: condition }] of Object.entries(query.parameters)) {
    const attribute = lexicon.get(slots.get(name)?.[0] ?? '')?.attribute;
    if (attribute && condition && new Condition(condition).holds(settings))
      slots.set(name, [attribute]);
  }
  return { settings, slots };
}

function textsOf({ parameters }: NamedQuery, given: Given): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [name, value] of given) {
    if (!Object.hasOwn(parameters, name)) {
      throw bad(
        name,
        `is not known here. The parameters are: ${Object.keys(parameters).join(', ') || 'none'}.`,
      );
    }
    // A form sends its empty fields too.
    if (value.trim() === '') continue;
    if (texts.has(name)) throw bad(name, 'is given more than once.');
    texts.set(name, parameters[name]!.type === 'text' ? value : value.trim());
  }
  return texts;
}

function termOf(
  name: string,
  { type, words = [] }: Parameter,
  text: string,
  lexicon: Lexicon,
): Term {
  if (type === 'text') return literal(text);
  if (words.includes(text.toLowerCase())) return literal(text.toLowerCase());
  const wrong = (expected: string): RequestError =>
    bad(name, `must be ${expected}, not ${quote(text)}.`);
  switch (type) {
    case 'choice':
      throw wrong(words.join(' or '));
    case 'boolean':
      if (!/^(true|false)$/i.test(text)) throw wrong('true or false');
      return text.toLowerCase() === 'true' ? TRUE : FALSE;
    case 'count':
      if (!/^\d{1,15}$/.test(text)) throw wrong('a whole number from 0 up');
      return integer(Number(text));
    case 'annotation':
      return lexicon.annotation(text) ?? throwUnknown(name, type, text);
    default: {
      const found = lexicon.find(text);
      if (!found && text.includes('^') && type !== 'publication')
        throw unknownComposition(name, text);
      if (!found || !KINDS[type].includes(found.kind))
        throwUnknown(name, type === 'filter' ? 'term' : type, text);
      return (type === 'filter' ? lexicon.current(found) : found).iri;
    }
  }
}

export function throwUnknown(name: string, what: string, id: string): never {
  throw new RequestError(
    'unknown-id',
    name,
    `No ${what} has the id ${quote(id, 300)}, given for "${name}".`,
  );
}

function unknownComposition(name: string, id: string): RequestError {
  if (!parseComposition(id))
    return bad(name, `must be in the form genus^relation(term), not ${quote(id, 300)}.`);
  const message = `No source uses the post-composition ${quote(id, 300)}, given for "${name}". Ask for its genus, or for the parts of its whole.`;
  return new RequestError('unknown-id', name, message);
}

function bad(name: string, fault: string): RequestError {
  return new RequestError('bad-parameter', name, `The parameter ${quote(name)} ${fault}`);
}

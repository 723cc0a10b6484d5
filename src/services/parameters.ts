import { quote } from '../formats/problem.js';
import { append } from '../platform/collections.js';
import { parseComposition } from '../rdf/composition.js';
import { isFullIri } from '../rdf/iri.js';
import { LANGUAGE_TAG } from '../rdf/language.js';
import { FALSE, TRUE, integer, isLiteral, literal, textOf, type Term } from '../rdf/term.js';
import type { Binding, Given } from './binding.js';
import { Condition } from './conditions.js';
import type { Entry } from './entry.js';
import type { Lexicon } from './lexicon.js';
import { GRAPH, type NamedQuery } from './named-queries.js';
import type { Parameter } from './query-header.js';
import { tuple } from './query-template.js';
import { RequestError } from './request-error.js';

/** What each type of parameter may name. */
const KINDS = {
  term: [
    'term',
    'composition',
    'relation',
    'gene',
    'genotype',
    'stage',
    'disease',
    'article',
    'phenotype',
  ],
  filter: ['term', 'composition', 'relation', 'gene', 'disease'],
  gene: ['gene'],
  relation: ['relation'],
  publication: ['publication'],
  taxon: ['term'],
  genotype: ['genotype'],
  phenotype: ['phenotype', 'term'],
  disease: ['disease'],
  article: ['article'],
};

const MOST_VALUES = 10_000;

/** The kinds of thing that a parameter can be given the name of. */
export function kindsOf({ type }: Pick<Parameter, 'type'>): readonly string[] {
  if (type === 'profile' || type === 'spellings') return KINDS.term;
  return type in KINDS ? KINDS[type as keyof typeof KINDS] : [];
}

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
    const values = texts.get(name) ?? (parameter.default === undefined ? [] : [parameter.default]);
    if (values.length === 0) {
      if (parameter.required && !isPartial)
        throw badParameter(name, `is required. ${parameter.summary}`);
      // A variable cannot stand in a VALUES block.
      const { type, list } = parameter;
      if (type === 'reference' || type === 'spellings' || (type === 'iri' && list))
        slots.set(name, []);
      continue;
    }
    const terms = values.flatMap((text, position) =>
      parameter.type === 'reference'
        ? referenceTo(text, position, lexicon)
        : termOf(name, parameter, text, lexicon),
    );
    slots.set(name, terms);
    if (parameter.type === 'ontology') slots.set(GRAPH, [lexicon.graphOf(lexicon.get(terms[0]!)!)]);
    settings.set(name, isLiteral(terms[0]!) ? textOf(terms[0]!) : values[0]!);
  }
  for (const [name, { attribute_if: condition }] of Object.entries(query.parameters)) {
    const attribute = lexicon.get(slots.get(name)?.[0] ?? '')?.attribute;
    if (attribute && condition && new Condition(condition).holds(settings))
      slots.set(name, [attribute]);
  }
  return { settings, slots };
}

function textsOf({ parameters }: NamedQuery, given: Given): Map<string, string[]> {
  const texts = new Map<string, string[]>();
  for (const [stated, value] of given) {
    const name =
      Object.keys(parameters).find((key) => parameters[key]!.also?.includes(stated)) ?? stated;
    if (!Object.hasOwn(parameters, name)) {
      throw badParameter(
        name,
        `is not known here. The parameters are: ${Object.keys(parameters).join(', ') || 'none'}.`,
      );
    }
    // A form sends its empty fields too.
    if (value.trim() === '') continue;
    const { list, type } = parameters[name]!;
    if (texts.has(name) && !list) throw badParameter(name, 'is given more than once.');
    for (const text of list ? membersOf(value) : [type === 'text' ? value : value.trim()])
      append(texts, name, text);
    if ((texts.get(name)?.length ?? 0) > MOST_VALUES)
      throw badParameter(name, `has more than ${MOST_VALUES} values. Ask in parts.`);
  }
  return texts;
}

/** A comma inside a full IRI belongs to it, unless another id follows. */
function membersOf(list: string): string[] {
  return list
    .split(/\s+/)
    .flatMap((word) => word.split(isFullIri(word) ? /,(?=[\w.-]+:|$)/ : ','))
    .filter(Boolean);
}

/** A row for `VALUES (?position ?given ?term ?iri ?curie)`. */
function referenceTo(text: string, position: number, lexicon: Lexicon): Term {
  const { iri, curie } = lexicon.spellings(text);
  return tuple(
    integer(position),
    literal(text),
    termNamed(text, lexicon)?.iri,
    iri,
    literal(curie),
  );
}

/** Every IRI and text that another term might point at an id with. */
function spellingsOf(text: string, lexicon: Lexicon): Term[] {
  const term = termNamed(text, lexicon);
  const all = [text, ...(term ? [term.id, ...term.alternateIds] : [])].flatMap((id) => {
    const { iri, curie } = lexicon.spellings(id);
    return [literal(id), literal(curie), ...(iri === undefined ? [] : [iri, literal(iri)])];
  });
  return [...new Set(all)];
}

function termNamed(text: string, lexicon: Lexicon): Entry | undefined {
  const found = lexicon.find(text);
  return found && KINDS.term.includes(found.kind) ? found : undefined;
}

function termOf(
  name: string,
  { type, known, words = [] }: Parameter,
  text: string,
  lexicon: Lexicon,
): Term | Term[] {
  if (type === 'text' || type === 'json' || type === 'reference' || type === 'profile')
    return literal(text);
  // OWL's own spelling, such as owl:ObjectProperty, is accepted for object_property.
  const plain = (word: string): string => word.toLowerCase().replace(/^owl:|_/g, '');
  const word = words.find((known) => plain(known) === plain(text));
  if (word !== undefined) return literal(word);
  const wrong = (expected: string): RequestError =>
    badParameter(name, `must be ${expected}, not ${quote(text)}.`);
  switch (type) {
    case 'iri':
      return (
        lexicon.find(text)?.iri ??
        lexicon.spellings(text).iri ??
        throwUnknown(name, 'resource', text)
      );
    case 'choice':
      throw wrong(words.join(' or '));
    case 'boolean':
      if (!/^(true|false)$/i.test(text)) throw wrong('true or false');
      return text.toLowerCase() === 'true' ? TRUE : FALSE;
    case 'count':
      if (!/^\d{1,15}$/.test(text))
        throw wrong([...words, 'a whole number from 0 up'].join(' or '));
      return integer(Number(text));
    case 'language':
      if (!LANGUAGE_TAG.test(text)) throw wrong('a language tag such as en or pt-BR');
      return literal(text.toLowerCase());
    case 'spellings':
      if (known && !termNamed(text, lexicon)) throwUnknown(name, 'term', text);
      return spellingsOf(text, lexicon);
    case 'ontology':
      return lexicon.ontology(text)?.iri ?? throwUnknown(name, type, text);
    case 'subset':
      return lexicon.subsets(text).length > 0
        ? lexicon.subsets(text)
        : throwUnknown(name, type, text);
    case 'annotation':
      return lexicon.annotation(text) ?? throwUnknown(name, type, text);
    default: {
      const found = lexicon.find(text);
      if (!found && text.includes('^') && type !== 'publication')
        throw unknownComposition(name, text);
      if (
        !found ||
        !KINDS[type].includes(found.kind) ||
        (type === 'taxon' && lexicon.typeOf(found) !== type)
      )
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
    return badParameter(name, `must be in the form genus^relation(term), not ${quote(id, 300)}.`);
  const message = `No source uses the post-composition ${quote(id, 300)}, given for "${name}". Ask for its genus, or for the parts of its whole.`;
  return new RequestError('unknown-id', name, message);
}

export function badParameter(name: string, fault: string): RequestError {
  return new RequestError('bad-parameter', name, `The parameter ${quote(name)} ${fault}`);
}

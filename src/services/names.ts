import { quote } from '../formats/problem.js';
import type { Given } from './binding.js';
import type { Entry, Role } from './entry.js';
import type { Lexicon } from './lexicon.js';
import type { NamedQuery } from './named-queries.js';
import { kindsOf } from './parameters.js';
import type { Parameter } from './query-header.js';
import { RequestError } from './request-error.js';

const MOST_CHOICES = 10;

/** A box on a page shows a thing as its name, with its id in brackets. */
const WITH_ID = /\[(\S+)\]\s*$/;

/**
 * The things of some kinds that a name may mean. A term and the term that it is bridged to are one
 * choice. Live things, plain terms and those fit for the `role` each hide the others.
 */
export function meanings(
  lexicon: Lexicon,
  name: string,
  kinds: readonly string[],
  role?: Role,
): Entry[] {
  // A relation's name is written with spaces and with underscores alike.
  const spellings = new Set([name, name.replaceAll(' ', '_'), name.replaceAll('_', ' ')]);
  const named = [...spellings].flatMap((text) =>
    lexicon
      .named(text)
      .filter(({ kind }) => kinds.includes(kind) && (text === name || kind === 'relation')),
  );
  const preferences: ((item: Entry) => boolean)[] = [
    ({ isObsolete }) => !isObsolete,
    (item) => role !== undefined && lexicon.plays(item, role),
    ({ kind }) => kind !== 'composition' && kind !== 'phenotype' && kind !== 'genotype',
    (item) => item.name === name.trim(),
  ];
  const likeliest = preferences.reduce(
    (items, isPreferred) => (items.some(isPreferred) ? items.filter(isPreferred) : items),
    named,
  );
  const byTerm = new Map<string, Entry>();
  for (const item of likeliest) {
    const term = lexicon.bridged(item.iri);
    if (!byTerm.has(term) || item.iri === term) byTerm.set(term, item);
  }
  return [...byTerm.values()];
}

/** "TTO:1 (taxon), TAO:2 (term)", for a message about a name that several things have. */
export function choicesIn(lexicon: Lexicon, items: readonly Entry[]): string {
  const described = items.slice(0, MOST_CHOICES).map((item) => {
    const rank = item.rank && (lexicon.get(item.rank)?.name ?? item.rank);
    const [detail] = item.kind === 'publication' ? item.synonyms : item.definitions;
    return `${item.id} (${rank ?? lexicon.typeOf(item)}${detail ? `: ${quote(detail, 90)}` : ''})`;
  });
  return described.join(', ') + (items.length > MOST_CHOICES ? ' and more' : '');
}

/** A request's values with an id for each name. What names nothing is left for `bind` to refuse. */
export function withIds(
  { parameters }: NamedQuery,
  given: Given,
  lexicon: Lexicon,
): [name: string, value: string][] {
  return [...given].map(([name, value]) => {
    const parameter = Object.hasOwn(parameters, name) ? parameters[name] : undefined;
    return [name, parameter ? valueWithIds(lexicon, name, parameter, value) : value];
  });
}

/** The id of what a text names, or else the text. `parameter` is for the message if several things have the name. */
export function idOf(
  lexicon: Lexicon,
  text: string,
  { parameter, kinds, role }: { parameter: string; kinds: readonly string[]; role?: Role },
): string {
  if (lexicon.find(text)) return text;
  const found = meanings(lexicon, text, kinds, role);
  if (found.length < 2) return found[0]?.id ?? WITH_ID.exec(text)?.[1] ?? text;
  throw new RequestError(
    'bad-parameter',
    parameter,
    `${found.length} things are named ${quote(text.trim())}, given for "${parameter}". Give the id of one: ${choicesIn(lexicon, found)}.`,
    found.map(({ id, name }) => ({ id, name })),
  );
}

function valueWithIds(lexicon: Lexicon, name: string, parameter: Parameter, value: string): string {
  const { type, role, list, words } = parameter;
  const kinds = kindsOf(parameter);
  if (kinds.length === 0 || words?.includes(value)) return value;
  const one = (text: string, own = role): string =>
    idOf(lexicon, text, { parameter: name, kinds, role: own });
  const member = (text: string): string =>
    type === 'profile' && text.includes('|')
      ? text
          .split('|')
          .map((part, at) => one(part, at === 0 ? 'entity' : 'quality'))
          .join('|')
      : one(text);
  const whole = one(value);
  return list && whole === value ? value.split(',').map(member).join() : whole;
}

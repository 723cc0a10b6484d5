import type { Link, Term, TermAnswer } from '../answers/services.js';
import { ask, type LookupFlags } from './asking.js';
import { amount, printJson, table } from './table.js';

export interface SearchFlags extends LookupFlags {
  readonly syn?: boolean;
  readonly def?: boolean;
  readonly obsolete?: boolean;
  readonly ontology?: string;
  readonly limit: number;
}

export async function runTerm(
  path: string,
  ids: readonly string[],
  flags: LookupFlags,
): Promise<void> {
  const terms = await ask(path, flags, (kb) => Promise.all(ids.map((id) => kb.entity(id))));
  if (flags.json) printJson(terms.length === 1 ? terms[0] : terms);
  else console.log(terms.map(describe).join('\n\n'));
}

export async function runSearch(path: string, text: string, flags: SearchFlags): Promise<void> {
  const { syn, def, obsolete, ontology, limit } = flags;
  const answer = await ask(path, flags, (kb) =>
    kb.search(text, {
      syn,
      def,
      obsolete,
      limit,
      ontology: ontology?.split(','),
    }),
  );
  if (flags.json) return printJson(answer);
  const { matches, total } = answer;
  const rows = matches.map(({ id, name, match_type: type, match_text: matched }) => [
    id,
    name,
    matched === name ? '' : `${type}: ${matched}`,
  ]);
  if (rows.length > 0) console.log(table([['ID', 'NAME', 'MATCHED'], ...rows]));
  if (total === 0) console.error('No term matches.');
  if (total > rows.length)
    console.error(
      `${rows.length} of ${amount(total, 'match', 'matches')}. Raise --limit for more.`,
    );
}

export function named({ id, name }: Term): string {
  return id === name ? id : `${id} ${name}`;
}

function describe(term: TermAnswer): string {
  const link = ({ relation, target }: Link): string => `${relation.name}  ${named(target)}`;
  const fields: Record<string, readonly (string | null | false | undefined)[]> = {
    id: [term.id],
    name: [term.name],
    obsolete: [term.obsolete && 'true'],
    'replaced by': term.replaced_by.map(named),
    consider: term.consider.map(named),
    definition: [term.definition],
    comments: term.comments,
    synonyms: term.synonyms.map(({ name, scope }) => `${name} (${scope.toLowerCase()})`),
    rank: [term.rank?.name],
    extinct: [term.extinct && 'true'],
    parents: term.parents.map(link),
    children: term.children.map(link),
    'defined as': term.intersection_of.map(link),
    'union of': term.union_of.map(named),
    'equivalent to': term.equivalent_to.map(named),
    'disjoint from': term.disjoint_from.map(named),
    subsets: [term.subsets.join(', ')],
    xrefs: [term.xrefs.join(', ')],
    'alt ids': [term.alt_ids.join(', ')],
    properties: term.property_values.map(
      ({ property, value, target }) =>
        `${property.name}: ${target ? named(target) : String(value)}`,
    ),
  };
  return table(
    Object.entries(fields).flatMap(([heading, values]) =>
      values.filter(Boolean).map((value, index) => [index === 0 ? heading : '', value as string]),
    ),
  );
}

import { SYNONYM_SCOPES } from '../../formats/obo/owl-annotations.js';
import type { Stanza } from '../../formats/obo/reader.js';
import { quote } from '../../formats/problem.js';
import { append, tally } from '../../platform/collections.js';
import { languageOf } from '../../rdf/language.js';
import { textOf, type Term } from '../../rdf/term.js';
import { iao, oboInOwl, rdfs } from '../../rdf/vocabulary.js';
import type { Check } from '../../snapshot/findings.js';
import { listed, type Inspection } from './inspection.js';

/** A taxonomy defines none of its terms, and a finding for each would bury all the others. */
const MOST_UNDEFINED = 1000;

const FIELDS = [
  { word: 'label', property: rdfs.label },
  { word: 'definition', property: iao.definition },
] as const;

/** Checks labels, definitions, synonyms and subsets. */
export function checkTexts(inspection: Inspection): void {
  for (const field of FIELDS) checkField(inspection, field);
  checkSynonyms(inspection);
  checkSubsets(inspection);
}

function checkField(inspection: Inspection, { word, property }: (typeof FIELDS)[number]): void {
  const { graph, live, report } = inspection;
  const textsOf = (term: string): Term[] =>
    graph.objects(term, property).filter((text) => textOf(text).trim());
  const lacking = live.filter((term) => textsOf(term).length === 0);
  if (lacking.length === live.length && live.length > MOST_UNDEFINED) {
    return report(
      `missing-${word}`,
      undefined,
      `None of its ${live.length} terms has a ${word}.`,
      live.length,
    );
  }
  for (const term of lacking) report(`missing-${word}`, term, `has no ${word}.`);
  for (const term of live) {
    const texts = textsOf(term);
    if (new Set(texts.map(languageOf)).size === texts.length) continue;
    report(
      `multiple-${word}s`,
      term,
      `has more than one ${word}: ${listed(texts.map((text) => quote(textOf(text))))}.`,
    );
  }
  reportShared(inspection, `duplicate-${word}`, word, textsOf);
}

function checkSynonyms(inspection: Inspection): void {
  const { graph, live, report } = inspection;
  const properties = [['its label', rdfs.label] as const, ...SYNONYM_SCOPES];
  for (const term of live) {
    const uses = new Map<string, { role: string; text: Term }[]>();
    for (const [role, property] of properties) {
      for (const text of graph.objects(term, property)) append(uses, keyOf(text), { role, text });
    }
    for (const same of uses.values()) {
      if (same.length < 2 || same.every(({ role }) => role === 'its label')) continue;
      const roles = same.map(({ role }) => role).join(' and ');
      report(
        'duplicate-synonym',
        term,
        `has ${quote(textOf(same.at(-1)!.text))} more than once: as ${roles}.`,
      );
    }
  }
  reportShared(inspection, 'shared-synonym', 'exact synonym', (term) =>
    graph.objects(term, oboInOwl.hasExactSynonym),
  );
}

/** Two clauses with one text and scope are one triple, so only the stanzas show them. */
export function checkRepeatedSynonyms(
  { live, iriOf, report }: Inspection,
  stanzas: readonly Stanza[],
): void {
  const checked = new Set(live);
  for (const { id, clauses } of stanzas) {
    const synonyms = clauses
      .filter(({ tag }) => tag === 'synonym')
      .map(
        ({ values: [text, scope] }) =>
          `${quote(text?.text ?? '', Infinity)} more than once as ${scope?.text ?? 'RELATED'}`,
      );
    for (const [synonym, count] of synonyms.length > 1 && checked.has(iriOf(id))
      ? tally(synonyms)
      : []) {
      if (count > 1) report('duplicate-synonym', iriOf(id), `has ${synonym}.`);
    }
  }
}

function checkSubsets({ graph, live, report }: Inspection): void {
  const users = new Map<Term, string[]>();
  for (const term of live)
    for (const subset of graph.objects(term, oboInOwl.inSubset)) append(users, subset, term);
  for (const [subset, [first, ...others]] of users) {
    if (graph.has(subset, rdfs.subPropertyOf, oboInOwl.SubsetProperty)) continue;
    const fault = `is in the subset ${quote(textOf(subset).replace(/^.*[#/]/, ''))}, which no subsetdef declares.`;
    report('undeclared-subset', first, fault, others.length + 1);
  }
}

/** One finding for each text that several terms have, at the first of them. */
function reportShared(
  { live, terms, report }: Inspection,
  check: Check,
  word: string,
  textsOf: (term: string) => readonly Term[],
): void {
  const owners = new Map<string, { term: string; text: Term }[]>();
  for (const term of live)
    for (const text of textsOf(term)) append(owners, keyOf(text), { term, text });
  for (const [first, ...rest] of owners.values()) {
    const others = [...new Set(rest.map(({ term }) => term))].filter(
      (term) => term !== first!.term,
    );
    if (others.length === 0) continue;
    const names = listed(others.map((term) => terms.describe(term)));
    report(check, first!.term, `shares the ${word} ${quote(textOf(first!.text))} with ${names}.`);
  }
}

function keyOf(text: Term): string {
  return `${languageOf(text) ?? ''} ${textOf(text).trim().toLowerCase()}`;
}

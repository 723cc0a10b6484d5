import type { ChangeFilters, Side, TraitCounts, WhyStep } from '../answers/evolution.js';
import type { Term } from '../answers/services.js';
import { ask, type LookupFlags } from './asking.js';
import { amount, oneLine, printJson, table } from './table.js';

export interface TraitFlags extends LookupFlags {
  readonly taxon?: string;
}

export type ChangeFlags = TraitFlags & Pick<ChangeFilters, 'parts' | 'kind' | 'limit'>;
export type CandidateFlags = TraitFlags & { readonly limit: number; readonly own?: boolean };

const VALUES = { '0': 'absent', '1': 'present', '0&1': 'both absent and present' };
const MOST_EVIDENCE = 3;

const names = (terms: readonly Term[]): string => terms.map(({ name }) => name).join(', ');

function ofAll(shown: number, total: number, what: string): string {
  return `${shown < total ? `${shown} of ` : ''}${amount(total, what)}`;
}

export async function runTrait(
  path: string,
  entity: string,
  quality: string | undefined,
  flags: TraitFlags,
): Promise<void> {
  const trait = await ask(path, flags, (kb) => kb.trait(entity, { quality, taxon: flags.taxon }));
  if (flags.json) return printJson(trait);
  if (trait.taxa.length === 0) return console.log('No study says this of any taxon.');
  const counts = (of: TraitCounts): string[] =>
    [of.absent_count, of.present_count, of.both_count].map((count) => String(count || ''));
  const headings = trait.kind === 'presence' ? ['ABSENT', 'PRESENT'] : ['OTHERWISE', 'SO'];
  console.log(
    table([
      ['TAXON', ...headings, 'BOTH', ''],
      ...trait.nodes.map((node) => [
        '  '.repeat(node.level) + node.taxon.name,
        ...counts(node),
        node.changes_here ? 'changes here' : '',
      ]),
    ]),
  );
  console.log(oneLine(`Papers: ${names(trait.papers.map(({ source }) => source))}`));
}

export async function runChanges(
  path: string,
  entity: string | undefined,
  flags: ChangeFlags,
): Promise<void> {
  const { parts, taxon, kind, limit } = flags;
  const answer = await ask(path, flags, (kb) => kb.changes({ entity, parts, taxon, kind, limit }));
  if (flags.json) return printJson(answer);
  const line = ({ value, state_text: text, taxa, publications }: Side): string[] => [
    value ? VALUES[value] : (text ?? ''),
    `${names(taxa)}${publications.length > 0 ? ` (${names(publications)})` : ''}`,
  ];
  for (const change of answer.changes) {
    const what = change.entity?.name ?? change.character_text ?? '';
    console.log(oneLine(`${change.taxon.name}: ${what}`));
    console.log(table(change.sides.map(line), '  '));
  }
  console.log(ofAll(answer.changes.length, answer.total, 'change'));
}

export async function runCandidates(
  path: string,
  entity: string | undefined,
  quality: string | undefined,
  flags: CandidateFlags,
): Promise<void> {
  const answer = await ask(path, flags, (kb) =>
    kb.candidates({
      entity,
      quality,
      taxon: flags.taxon,
      limit: flags.limit,
      profile: flags.own ? 'own' : 'variation',
    }),
  );
  if (flags.json) return printJson(answer);
  if (answer.message) return console.log(oneLine(answer.message));
  const rows = answer.genes.flatMap(({ name, score, evidence }) =>
    evidence
      .slice(0, MOST_EVIDENCE)
      .map((piece, at) => [
        ...(at === 0 ? [name, score.toFixed(2)] : ['', '']),
        piece.match_type,
        piece.phenotype.name,
        piece.genotype?.name.replace(/<sup>(.*?)<\/sup>/g, '^$1') ?? '',
        piece.publication ?? '',
      ]),
  );
  console.log(table([['GENE', 'SCORE', 'MATCH', 'PHENOTYPE', 'GENOTYPE', 'PAPER'], ...rows]));
  console.log(ofAll(answer.genes.length, answer.total, 'gene'));
}

export async function runWhy(
  path: string,
  terms: readonly string[],
  flags: LookupFlags,
): Promise<void> {
  const [first, second, target] = terms as [string, string, string | undefined];
  const answer = await ask(path, flags, (kb) =>
    kb.why(
      target === undefined
        ? { taxon: first, entity: second }
        : { subject: first, relation: second, target },
    ),
  );
  if (flags.json) return printJson(answer);
  if (!answer.holds) return console.log('Nothing follows from the sources.');
  const sourceOf = (step: WhyStep): string =>
    step.ontology?.name ??
    [step.publication, step.character_text, step.state_text].filter(Boolean).join(': ');
  console.log(answer.value ? `It is ${VALUES[answer.value]}.` : 'It holds.');
  console.log(table(answer.steps.map((step) => [`${step.position}.`, step.text, sourceOf(step)])));
}

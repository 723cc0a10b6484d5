import {
  assertedStates,
  describeState,
  type Character,
  type Otu,
  type State,
  type StatedPhenotype,
  type Study,
} from '../../formats/nexml/study.js';
import { quote, type ProblemKind, type Report } from '../../formats/problem.js';
import { append } from '../../platform/collections.js';
import type { Composition } from '../../rdf/composition.js';
import type { EntityQuality } from './phenotypes.js';

const OTUS_NAMED = 3;

export function isComplete(
  phenotype: StatedPhenotype,
): phenotype is StatedPhenotype & EntityQuality {
  return Boolean(phenotype.entity && phenotype.quality && !phenotype.fault);
}

/** Tells the curator of each annotation that cannot be loaded, and what it lacks. */
export function reportUnloaded(study: Study, nameOf: (id: string) => string, report: Report): void {
  if (!study.otus.some(({ cells }) => cells.length > 0)) {
    report({
      kind: 'empty-matrix',
      message: 'The matrix has no cells, so the file gives no annotations.',
    });
  }
  const otusByState = new Map<State, Otu[]>();
  for (const otu of study.otus) {
    for (const [, state] of assertedStates(otu)) append(otusByState, state, otu);
    if (otu.taxon === undefined) reportMissingTaxon(otu, report);
  }
  reportUnannotated(study, otusByState, report);

  for (const character of study.characters) {
    for (const state of character.states) {
      const otus = otusByState.get(state) ?? [];
      const log = (kind: ProblemKind, line: number, fault: string, advice: string): void => {
        const message = `In ${describeState(character, state)}: ${fault}, so ${lossTo(otus)}. ${advice}`;
        report({ kind, line, message, count: Math.max(otus.length, 1) });
      };
      for (const phenotype of state.phenotypes) {
        if (isComplete(phenotype)) continue;
        const [kind, fault, advice] = faultOf(phenotype, nameOf);
        log(kind, phenotype.line, fault, advice);
      }
    }
  }
}

/** Many, such as "inapplicable", are left so on purpose, and they must not bury the other problems. */
function reportUnannotated(
  { characters }: Study,
  used: ReadonlyMap<State, unknown>,
  report: Report,
): void {
  const bare = ({ states }: Character): State[] =>
    states.filter((state) => state.phenotypes.length === 0 && used.has(state));
  const found = characters.filter((character) => bare(character).length > 0);
  if (found.length === 0) return;
  const list = found.map(
    (character) =>
      `${character.number} (${bare(character)
        .map(({ symbol }) => symbol)
        .join(', ')})`,
  );
  const [first] = bare(found[0]!);
  const message = `Some OTUs have states with no phenotype, which give no annotation, starting with ${describeState(found[0]!, first!)}. Add an entity and a quality where they apply. By character (and state), they are: ${list.join(', ')}.`;
  report({
    kind: 'unannotated-state',
    line: first!.line,
    message,
    count: found.flatMap(bare).length,
  });
}

function reportMissingTaxon(otu: Otu, report: Report): void {
  const lost = [...assertedStates(otu)].flatMap(([character, state]) =>
    state.phenotypes.filter(isComplete).map(() => ({ character, state })),
  );
  const loss = lost[0]
    ? `its annotations are not loaded, starting with ${describeState(lost[0].character, lost[0].state)}`
    : 'nothing can be loaded for it';
  const message = `OTU ${quote(otu.label)} has no taxon, so ${loss}. Give it a valid taxon.`;
  report({ kind: 'missing-taxon', line: otu.line, message, count: Math.max(lost.length, 1) });
}

function faultOf(
  { entity, quality, fault }: StatedPhenotype,
  nameOf: (id: string) => string,
): [kind: ProblemKind, fault: string, advice: string] {
  const name = ({ genus }: Composition): string => nameOf(genus);
  if (fault)
    return ['incomplete-composition', `a phenotype cannot be read (${fault})`, 'Complete it.'];
  if (entity)
    return ['missing-quality', `the phenotype of ${name(entity)} has no quality`, 'Add one.'];
  if (quality)
    return ['missing-entity', `the phenotype with ${name(quality)} has no entity`, 'Add one.'];
  return ['missing-entity', 'a phenotype has no entity and no quality', 'Add both, or delete it.'];
}

function lossTo(otus: readonly Otu[]): string {
  if (otus.length === 0) return 'it is not loaded (no OTU has this state)';
  const named = otus.slice(0, OTUS_NAMED).map(({ label }) => quote(label));
  const others = otus.length > named.length ? ` and ${otus.length - named.length} more` : '';
  return `no annotation is loaded from it for OTU ${named.join(', ')}${others}`;
}

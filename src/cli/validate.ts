import { place } from '../formats/problem.js';
import { validate } from '../library/validation.js';
import { tally } from '../platform/collections.js';
import { LEVELS, type Severities, type Severity } from '../snapshot/findings.js';
import type { Replacement } from '../validate/repair.js';
import type { Validation } from '../validate/validate.js';
import { reading } from './asking.js';
import { amount, oneLine, printJson, table } from './table.js';

export interface ValidateFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly severity?: Severities;
  readonly failOn: Severity | 'never';
  readonly repair?: boolean;
  readonly dryRun?: boolean;
  readonly out: string;
}

/** Whether the sources pass. */
export async function runValidate(input: string, flags: ValidateFlags): Promise<boolean> {
  const { severity: severities, failOn, out, dryRun } = flags;
  const result = await reading(input, flags, ({ onBuildProgress }) =>
    validate(input, {
      severities,
      repair: flags.repair ? { out, dryRun } : undefined,
      onProgress: onBuildProgress,
    }),
  );
  if (flags.json) printJson(result);
  else {
    printFindings(result);
    if (result.replacements) printReplacements(result.replacements, flags);
  }
  const failing = failOn === 'never' ? [] : LEVELS.slice(0, LEVELS.indexOf(failOn) + 1);
  return !result.findings.some(({ severity }) => failing.includes(severity));
}

/** In the form of a compiler's messages, which editors and CI services turn into links. */
function printFindings({ findings, errors, warnings, notes }: Validation): void {
  for (const { file, line, severity, check, message, count, axioms = [] } of findings) {
    const text = `${place(file, line)}: ${severity}: ${message}${count > 1 ? ` (${count} times)` : ''} [${check}]`;
    console.log([text, ...axioms].map(oneLine).join('\n    '));
  }
  const counts = [...tally(findings.map(({ severity, check }) => `${severity} ${check}`))];
  const rows = LEVELS.flatMap((level) => counts.filter(([key]) => key.startsWith(level))).map(
    ([key, count]) => [...key.split(' '), String(count)],
  );
  if (rows.length > 0) console.log(`\n${table(rows, '  ')}\n`);
  console.log(
    `${amount(errors, 'error')}, ${amount(warnings, 'warning')} and ${amount(notes, 'note')}.`,
  );
}

function printReplacements(
  replacements: readonly Replacement[],
  { out, dryRun }: ValidateFlags,
): void {
  const rows = replacements.map(({ file, from, to, count }) => [file, from, to, String(count)]);
  if (rows.length > 0)
    console.log(`\n${table([['FILE', 'FROM', 'TO', 'TIMES'], ...rows], '  ')}\n`);
  const uses = amount(
    replacements.reduce((sum, { count }) => sum + count, 0),
    'moved id',
  );
  console.log(
    dryRun
      ? `A repair would replace ${uses}. Nothing is written.`
      : `The copy in ${out} has ${uses} replaced.`,
  );
}

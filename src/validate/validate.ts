import { NoContentError, analyse } from '../build/analysis.js';
import { logged } from '../build/check/checks.js';
import { readConfig } from '../build/config.js';
import { RemoteSources } from '../build/fetch/remote-sources.js';
import { ProblemLog } from '../build/problem-log.js';
import { findSources } from '../build/read/source-files.js';
import { Stages, type Progress } from '../build/stages.js';
import { PhenokbError } from '../platform/errors.js';
import { inTemporaryFolder } from '../platform/temporary.js';
import {
  checkedSeverities,
  countsOf,
  rate,
  type Finding,
  type Found,
  type Severities,
} from '../snapshot/findings.js';
import { holdsSnapshot } from '../snapshot/manifest.js';
import { findingsOf, readSnapshot } from '../snapshot/reader.js';
import { repair, type RepairOptions, type Replacement } from './repair.js';

export interface ValidateOptions {
  /** By check. These outrank the `validate` setting of kb.yaml. */
  readonly severities?: Severities;
  /** Also write a copy of the sources with moved ids replaced. */
  readonly repair?: RepairOptions;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Validation {
  /** Whether no finding is an error. */
  readonly valid: boolean;
  readonly errors: number;
  readonly warnings: number;
  readonly notes: number;
  /** They are of the sources as they stand, and not of a repaired copy. */
  readonly findings: readonly Finding[];
  readonly replacements?: readonly Replacement[];
}

/** Checks a snapshot, a kb.yaml, a folder of sources or one file. A broken file is a finding. */
export async function validate(input: string, options: ValidateOptions = {}): Promise<Validation> {
  const stated = checkedSeverities(options.severities ?? {});
  const rated = (found: readonly Found[], configured: Severities): Validation => {
    const findings = rate(found, { ...configured, ...stated });
    const { error, warning, note } = countsOf(findings);
    return { valid: error === 0, errors: error, warnings: warning, notes: note, findings };
  };
  if (await holdsSnapshot(input)) {
    if (options.repair)
      throw new PhenokbError(
        `${input} is a snapshot, and only sources can be repaired. Give its kb.yaml.`,
      );
    const snapshot = await readSnapshot(input);
    return rated(await findingsOf(snapshot), snapshot.manifest.severities);
  }
  const config = await readConfig(input);
  return inTemporaryFolder(async (cache) => {
    const [log, stages] = [new ProblemLog(), new Stages(options.onProgress)];
    const files = await new RemoteSources(config, cache, log, false).addTo(
      await findSources(config, cache, log),
      stages,
    );
    const analysis = await analyse({
      input,
      config,
      files,
      log,
      stages,
      keepGoing: true,
    }).catch((error: unknown) => {
      const isBroken = logged(log).some(({ check }) => check === 'broken-file');
      if (!(error instanceof NoContentError && isBroken) || options.repair) throw error;
    });
    if (!analysis) return rated(logged(log), config.validate);
    const { sources, knowledge, found } = analysis;
    const replacements =
      options.repair &&
      (await repair(
        { config, files, records: sources.records, names: knowledge.names },
        options.repair,
      ));
    return { ...rated(found, config.validate), ...(replacements && { replacements }) };
  });
}

import type { ValidationAnswer } from '../answers/services.js';
import { PhenokbError } from '../platform/errors.js';
import { checkedSeverities } from '../snapshot/findings.js';
import type { ValidateOptions, Validation } from '../validate/validate.js';
import { isUrl } from './backend.js';
import { Opened } from './opened.js';

/** Checks a snapshot, a kb.yaml, a folder of sources or one file, or gives what a server has found. A broken file is a finding. */
export async function validate(input: string, options: ValidateOptions = {}): Promise<Validation> {
  if (!isUrl(input)) return (await import('../validate/validate.js')).validate(input, options);
  if (options.repair)
    throw new PhenokbError(
      `${input} is a server, and only sources can be repaired. Give its kb.yaml.`,
    );
  const set = Object.entries(checkedSeverities(options.severities ?? {})).map((pair) =>
    pair.join(':'),
  );
  const server = await Opened.from(input);
  const { valid, errors, warnings, notes, findings } = await server.use((backend) =>
    backend.ask<ValidationAnswer>('validate', { set }),
  );
  return {
    valid,
    errors,
    warnings,
    notes,
    findings: findings.map(({ axioms, ...rest }) =>
      axioms.length > 0 ? { ...rest, axioms } : rest,
    ),
  };
}

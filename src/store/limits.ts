import { PhenokbError } from '../platform/errors.js';

/** The limits on queries from outside. */
export interface SparqlLimits {
  /** How long a query may run. */
  readonly timeoutSeconds: number;
  /** How many solutions it may have. One with more is refused, never cut short. */
  readonly maxRows: number;
  /** How many may wait to run. */
  readonly queue: number;
  /** How many may run at once. Each worker holds its own copy of the data. */
  readonly workers: number;
}

export const DEFAULT_SPARQL_LIMITS: SparqlLimits = {
  timeoutSeconds: 30,
  maxRows: 100_000,
  queue: 32,
  workers: 1,
};

/** For one's own queries on one's own machine. */
export const NO_LIMITS: SparqlLimits = {
  timeoutSeconds: Infinity,
  maxRows: Infinity,
  queue: Infinity,
  workers: 1,
};

/** The engine counts rows in 32 bits, and a timer its milliseconds. */
const RANGES: Record<keyof SparqlLimits, [least: number, most: number]> = {
  timeoutSeconds: [0.001, 1_000_000],
  maxRows: [1, 1_000_000_000],
  queue: [0, 1_000_000],
  workers: [1, 64],
};

export function sparqlLimits(stated: Partial<SparqlLimits> = {}): SparqlLimits {
  const limits = { ...DEFAULT_SPARQL_LIMITS };
  for (const name of Object.keys(RANGES) as (keyof SparqlLimits)[]) {
    limits[name] = stated[name] ?? limits[name];
    const fault = limitFault(name, limits[name]);
    if (fault) throw new PhenokbError(`The SPARQL limit ${name} is ${limits[name]}. ${fault}`);
  }
  return limits;
}

export function limitFault(name: keyof SparqlLimits, value: number): string | undefined {
  const [least, most] = RANGES[name];
  const isWhole = name !== 'timeoutSeconds';
  if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return undefined;
  return `It must be a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}.`;
}

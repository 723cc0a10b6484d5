import { PhenokbError } from '../platform/errors.js';

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
const LONGEST_SECONDS = 365 * 86_400;

export const DEFAULT_TOKEN_LIFETIME = '12h';

/** The seconds in a length of time, such as `24h`. */
export function parseInterval(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smhd])$/.exec(text) ?? [];
  const seconds = Number(amount) * (UNIT_SECONDS[unit] ?? NaN);
  if (seconds >= 1 && seconds <= LONGEST_SECONDS) return seconds;
  throw new PhenokbError(
    'A length of time must be a number and a unit (s, m, h or d), from 1s to 365d, such as 24h.',
  );
}

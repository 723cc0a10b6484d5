import { basename } from 'node:path';
import { PhenokbError, codeOf, messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import type { JsonObject } from '../services/json.js';

export type CurationFault =
  | 'writing-off'
  | 'unauthenticated'
  | 'throttled'
  | 'not-author'
  | 'unknown'
  | 'invalid'
  | 'duplicate'
  | 'no-version'
  | 'stale-version'
  | 'disk-full'
  | 'unavailable';

/** Why a login or a change was refused. Nothing has been changed. */
export class CurationError extends PhenokbError {
  constructor(
    readonly fault: CurationFault,
    message: string,
    readonly details: JsonObject = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** What is wrong with one of the server's files, told to a client without its folder. */
export function asUnavailable(error: unknown, path: string): unknown {
  const isRefusal = error instanceof CurationError || error instanceof QueryError;
  if (isRefusal || !(error instanceof PhenokbError)) return error;
  return new CurationError(
    'unavailable',
    `Saving is out of order until the server's operator mends this: ${error.message.replaceAll(path, basename(path))}`,
    {},
    { cause: error },
  );
}

/** Passes over the error of a file that is not there. */
export function unlessAbsent(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
  return undefined;
}

/** A system error, in words that are fit for a client and name no path. */
export function asWriteFailure(error: unknown): unknown {
  const code = codeOf(error) ?? '';
  if (!/^E[A-Z]+$/.test(code)) return error;
  const isFull = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code);
  const reason = isFull ? 'its disk is full' : messageOf(error).split(',')[0];
  return new CurationError(
    isFull ? 'disk-full' : 'unavailable',
    `The server cannot write (${reason}), so nothing was changed.`,
    {},
    { cause: error },
  );
}

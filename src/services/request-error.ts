import { PhenokbError } from '../platform/errors.js';

/** A request that names something unknown, or that has a parameter wrong. */
export class RequestError extends PhenokbError {
  constructor(
    readonly fault: 'bad-parameter' | 'unknown-id',
    readonly parameter: string,
    message: string,
    /** The things that have the name which was given, if there are several. */
    readonly choices?: readonly { id: string; name: string }[],
  ) {
    super(message);
  }
}

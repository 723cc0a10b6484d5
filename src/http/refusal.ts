import type { JsonObject } from '../services/json.js';

/** A refusal, with what an RFC 9457 problem document says of it. */
export class HttpProblem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly members: JsonObject = {},
  ) {
    super(detail);
  }
}

import type { Report } from '../../formats/problem.js';
import type { Scope } from './scopes.js';

/** Where something is said. */
export interface Where {
  readonly report: Report;
  readonly line?: number;
  /** What uses the term there, such as an OTU, where the id alone would not tell a curator. */
  readonly user?: string;
}

export interface Place extends Where {
  readonly scope: Scope;
}

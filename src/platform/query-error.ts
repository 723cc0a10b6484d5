import { PhenokbError } from './errors.js';

export type QueryFault =
  | 'syntax'
  | 'update'
  | 'refused'
  | 'not-acceptable'
  | 'too-many-rows'
  | 'timeout'
  | 'busy'
  | 'crashed'
  | 'engine';

export interface Position {
  readonly line: number;
  readonly column: number;
}

export class QueryError extends PhenokbError {
  constructor(
    readonly fault: QueryFault,
    message: string,
    readonly position?: Position,
  ) {
    super(message);
  }
}

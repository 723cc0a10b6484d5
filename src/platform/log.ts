/** The part of a logger, such as pino's, that the server uses. */
export interface Log {
  info?(details: object, message: string): void;
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}

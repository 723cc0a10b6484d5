/** A failure whose message tells the user what went wrong and what to do. Any other is a bug. */
export class PhenokbError extends Error {
  override readonly name: string = 'PhenokbError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

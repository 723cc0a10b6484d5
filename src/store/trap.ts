/** Whether Oxigraph ran out of memory or stack, after which nothing that it does can be trusted. */
export function isTrap(error: unknown): boolean {
  return error instanceof RangeError || (error instanceof Error && error.name === 'RuntimeError');
}

/** A value that is loaded when it is first wanted. If that fails, the next to want it tries again. */
export class Lazy<T> {
  /** Undefined until it is wanted. */
  started: Promise<T> | undefined;

  constructor(private readonly load: () => Promise<T>) {}

  readonly get = (): Promise<T> =>
    (this.started ??= this.load().catch((error: unknown) => {
      this.started = undefined;
      throw error;
    }));
}

const FIRST_WAIT_SECONDS = 15;
const LONGEST_WAIT_SECONDS = 900;
const MEMORY_SECONDS = 3600;

/** After some failures, makes each further try wait twice as long as the last. */
export class Throttle {
  /** With the oldest failure first. */
  private readonly failures = new Map<string, { count: number; at: number }>();

  constructor(
    private readonly free: number,
    private readonly now: () => number = () => performance.now() / 1000,
  ) {}

  secondsToWait(key: string): number {
    const { count = 0, at = 0 } = this.failures.get(key) ?? {};
    if (count < this.free) return 0;
    return Math.max(
      Math.ceil(
        at +
          Math.min(FIRST_WAIT_SECONDS * 2 ** (count - this.free), LONGEST_WAIT_SECONDS) -
          this.now(),
      ),
      0,
    );
  }

  failed(key: string): void {
    for (const [old, { at }] of this.failures) {
      if (this.now() - at < MEMORY_SECONDS) break;
      this.failures.delete(old);
    }
    const count = (this.failures.get(key)?.count ?? 0) + 1;
    this.failures.delete(key);
    this.failures.set(key, { count, at: this.now() });
  }

  forget(key: string): void {
    this.failures.delete(key);
  }
}

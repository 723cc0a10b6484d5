export type Stage = 'fetch' | 'read' | 'link' | 'reason' | 'check' | 'write';

export interface Progress {
  readonly stage: Stage;
  /** The file or graph in hand, in a stage that goes through several. */
  readonly item?: { readonly name: string; readonly number: number; readonly of: number };
}

export interface StageTime {
  readonly stage: Stage;
  readonly seconds: number;
}

/** Times the stages of a build, and tells a listener where it has got to. */
export class Stages {
  readonly times: StageTime[] = [];
  private stage: Stage = 'read';

  constructor(private readonly onProgress: (progress: Progress) => void = () => {}) {}

  async run<T>(stage: Stage, work: () => T | Promise<T>): Promise<T> {
    this.stage = stage;
    this.onProgress({ stage });
    const start = performance.now();
    const result = await work();
    this.times.push({ stage, seconds: (performance.now() - start) / 1000 });
    return result;
  }

  async each<T extends { name: string }>(
    items: readonly T[],
    work: (item: T) => Promise<void>,
  ): Promise<void> {
    for (const [index, item] of items.entries()) {
      this.onProgress({
        stage: this.stage,
        item: { name: item.name, number: index + 1, of: items.length },
      });
      await work(item);
    }
  }
}

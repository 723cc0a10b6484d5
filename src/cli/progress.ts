import type { Progress, Stage } from '../build/stages.js';
import type { OnProgress } from '../store/store.js';
import { oneLine } from './table.js';

export const DOING: Record<Stage, string> = {
  fetch: 'Fetching the sources',
  read: 'Reading the sources',
  link: 'Linking terms and annotations',
  reason: 'Reasoning',
  check: 'Checking the ontologies',
  write: 'Writing the snapshot',
};

export const CLEAR_LINE = '\r\x1b[K';
const TICK_MILLISECONDS = 250;

/** How long work may take unannounced. A terminal's line goes again, but a log's lines stay. */
const MOMENT_MILLISECONDS = { terminal: 500, log: 3000 };

/** A terminal gets one line that keeps changing, and a log one line for each step. */
class Display {
  private readonly start = Date.now();
  private written = '';

  constructor(
    private step: string,
    private detail = `${step}…`,
  ) {}

  show(step: string, detail = `${step}…`): void {
    [this.step, this.detail] = [step, detail];
    // A build keeps the thread to itself, so no timer would run.
    this.draw();
  }

  draw(): void {
    const { stderr } = process;
    const elapsed = Date.now() - this.start;
    if (elapsed < MOMENT_MILLISECONDS[stderr.isTTY ? 'terminal' : 'log']) return;
    const line = stderr.isTTY ? `${this.detail} (${Math.round(elapsed / 1000)} s)` : this.step;
    if (line === this.written) return;
    this.written = line;
    if (stderr.isTTY) stderr.write(CLEAR_LINE + oneLine(line).slice(0, (stderr.columns || 80) - 1));
    else stderr.write(`${oneLine(this.detail)}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY && this.written) process.stderr.write(CLEAR_LINE);
  }
}

/** Tells the user how the building and loading that `work` does are getting on, if they take more than a moment. */
export async function withProgress<T>(
  isQuiet: boolean | undefined,
  work: (onProgress: OnProgress, onBuildProgress: (progress: Progress) => void) => Promise<T>,
  first = 'Starting',
): Promise<T> {
  let display = isQuiet ? undefined : new Display(first);
  const timer = setInterval(() => display?.draw(), TICK_MILLISECONDS).unref();
  const onProgress: OnProgress = (share) => {
    if (share >= 1) return display?.show('Indexing and querying');
    const detail = `Loading the data… ${Math.floor(100 * share)}%`;
    display?.show(`quarter ${Math.floor(4 * share)}`, detail);
  };
  const onBuildProgress = ({ stage, item }: Progress): void =>
    display?.show(DOING[stage], item && `${DOING[stage]} ${item.number}/${item.of} ${item.name}`);
  try {
    return await work(onProgress, onBuildProgress);
  } finally {
    clearInterval(timer);
    display?.clear();
    // A server may load again long after this.
    display = undefined;
  }
}

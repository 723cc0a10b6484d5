import { homedir } from 'node:os';
import { basename, resolve } from 'node:path';
import { PhenokbError } from '../platform/errors.js';
import type { Log } from '../platform/log.js';
import { packageFile } from '../platform/package-files.js';

/** A scheduled build, the loading of a new snapshot, and the reading of what another server has saved. */
const STALE = {
  build: 'A refresh failed',
  load: 'A new snapshot cannot be loaded',
  journal: 'The journal cannot be read',
};

/** The data is up to date, but curators cannot save, or something that they saved does not show. */
const DEGRADED = {
  users: 'No one can log in',
  saving: 'Statements cannot be saved',
  engine: 'Saves are not reaching the SPARQL engine',
  statements: 'Part of the journal is set aside',
};

const FAILURES = { ...STALE, ...DEGRADED };

type Step = keyof typeof FAILURES;

export interface Failure {
  readonly step: Step;
  readonly at: string;
  readonly message: string;
}

export interface Schedule {
  every_seconds: number;
  running: boolean;
  /** When a refresh last ended well, whether or not it found a change. */
  succeeded_at?: string;
  next_at?: string;
}

const MAX_MESSAGE_LENGTH = 1000;

export function statusOf(failures: readonly Failure[]): 'ok' | 'stale' | 'degraded' {
  if (failures.length === 0) return 'ok';
  return failures.some(({ step }) => step in STALE) ? 'stale' : 'degraded';
}

/** What /health says of keeping the data up to date, and of saving. */
export class Freshness {
  schedule: Schedule | undefined;

  // Apart, because a build that finds nothing to do does not mend a snapshot that will not load.
  private readonly byStep = new Map<Step, Failure>();

  /** `folders` are those that messages are likely to name. */
  constructor(
    private readonly log: Log,
    private readonly folders: readonly string[],
  ) {}

  get failures(): Failure[] {
    return [...this.byStep.values()];
  }

  /** The log gets the whole error, and the public gets what is safe to show. */
  failed(step: Step, error: unknown): void {
    const message =
      error instanceof PhenokbError
        ? this.forPublic(error.message)
        : "It failed unexpectedly. The cause is in the server's log.";
    const isRepeat = step !== 'build' && this.byStep.get(step)?.message === message;
    this.byStep.set(step, { step, at: new Date().toISOString(), message });
    if (isRepeat) return;
    const outcome = step in STALE ? ', so the old data stays in service' : '';
    this.log.error({ err: error }, FAILURES[step] + outcome);
  }

  async note(step: Step, work: Promise<void>): Promise<void> {
    await work.then(
      () => this.succeeded(step),
      (error: unknown) => this.failed(step, error),
    );
  }

  succeeded(step: Step): void {
    this.byStep.delete(step);
  }

  /** A snapshot built by hand since a refresh failed is as good as a later refresh. */
  switchedTo({ builtAt }: { builtAt: string }): void {
    this.succeeded('load');
    const failure = this.byStep.get('build');
    if (failure && Date.parse(builtAt) > Date.parse(failure.at)) this.succeeded('build');
  }

  private forPublic(message: string): string {
    // A path with a space in it has no end that a pattern could find, so known folders go first.
    const folders = [...this.folders, packageFile(''), process.cwd(), homedir()]
      .map((folder) => resolve(folder))
      .filter((folder) => /\s/.test(folder))
      .sort((a, b) => b.length - a.length);
    return folders
      .reduce((text, folder) => text.replaceAll(folder, folder.replace(/\s/g, '_')), message)
      .replace(/(:\/\/)[^\s/]*@|[^\s"'/:]+:[^\s"'/]+@/g, '$1')
      .replace(/(:\/\/[^\s?]*)\?[^\s'"]*/g, '$1')
      .replace(/(?<=(["']))(?:[A-Za-z]:)?[/\\].*?(?=\1)/g, (path) => `…/${basename(path)}`)
      .replace(/(?<=^|[\s(])(?:[A-Za-z]:)?[/\\]\S+/g, (path) => `…/${basename(path)}`)
      .slice(0, MAX_MESSAGE_LENGTH);
  }
}

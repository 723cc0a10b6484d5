// The program that a server runs for each refresh: one build, and a message if it fails.
import { inspect } from 'node:util';
import { build } from '../assembly/build.js';
import { publish } from '../assembly/publish.js';
import type { BuildOptions } from '../build/build.js';
import { readConfig } from '../build/config.js';
import { offlineFailure } from '../build/fetch/offline.js';
import { PhenokbError } from '../platform/errors.js';

export interface RefreshJob extends Pick<BuildOptions, 'out' | 'keepGoing' | 'offline'> {
  readonly input: string;
}

export interface RefreshOutcome {
  readonly failure?: { readonly message: string; readonly isExpected: boolean };
}

// A server that is killed cannot stop its build, or the git that the build has started.
const stop = (): void =>
  void process.kill(process.platform === 'win32' ? process.pid : -process.pid);
process.once('disconnect', stop);
if (!process.connected) stop();

const { input, ...options } = JSON.parse(process.argv[2]!) as RefreshJob;
async function refresh(): Promise<void> {
  const { directory } = await build(input, options);
  const config = await readConfig(input);
  if (config.store) await publish(directory, config.store);
  const failure = options.offline && offlineFailure(config);
  if (failure) throw failure;
}

const outcome = await refresh().then(
  (): RefreshOutcome => ({}),
  (error: unknown): RefreshOutcome => {
    const isExpected = error instanceof PhenokbError;
    return { failure: { message: isExpected ? error.message : inspect(error), isExpected } };
  },
);
process.send!(outcome, () => process.exit());

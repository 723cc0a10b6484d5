// The program that a server runs for each refresh: one build, and a message if it fails.
import { inspect } from 'node:util';
import { build, type BuildOptions } from '../build/build.js';
import { PhenokbError } from '../errors.js';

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
const outcome = await build(input, options).then(
  (): RefreshOutcome => ({}),
  (error: unknown): RefreshOutcome => {
    const isExpected = error instanceof PhenokbError;
    return { failure: { message: isExpected ? error.message : inspect(error), isExpected } };
  },
);
process.send!(outcome, () => process.exit());

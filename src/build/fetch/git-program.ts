import { spawn } from 'node:child_process';
import { codeOf, messageOf } from '../../platform/errors.js';
import { FetchFailure, withTimeout } from './attempts.js';
import { withoutCredentials } from './locations.js';

/** Set when phenokb is run from a git hook, where they would point git at the user's own repository. */
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|SHALLOW_FILE|GRAFT_FILE|QUARANTINE_PATH|\w*OBJECT_DIRECTOR\w+)$/;

const LASTING =
  /not found|does not appear to be|authentication failed|could not read (username|password)|permission denied|dubious ownership|does not support|error: 40[0-4]/i;

/** Runs git on the repository in `gitDir`, and gives what it prints. */
export function runGit(gitDir: string, args: readonly string[], timeout: number): Promise<string> {
  const seconds = Math.ceil(timeout);
  const settings = [
    'core.symlinks=false',
    'core.fsmonitor=false',
    'core.sparseCheckout=false',
    `core.hooksPath=${gitDir}/no-hooks`,
    'gc.auto=0',
    'maintenance.auto=false',
    // Only a fetch that keeps its pack reports progress, which is how it is known to be alive.
    'fetch.unpackLimit=1',
    // Git's helper outlives a git that is stopped, so it needs a limit of its own.
    'http.lowSpeedLimit=1',
    `http.lowSpeedTime=${seconds + 1}`,
  ];
  const all = [`--git-dir=${gitDir}`, ...settings.flatMap((pair) => ['-c', pair]), ...args];

  return withTimeout(
    timeout,
    (signal, alive) =>
      new Promise((resolve, reject) => {
        const child = spawn('git', all, {
          env: environment(),
          stdio: ['ignore', 'pipe', 'pipe'],
          windowsHide: true,
          signal,
        });
        const output = { stdout: '', stderr: '' };
        for (const stream of ['stdout', 'stderr'] as const) {
          child[stream].setEncoding('utf8').on('data', (text: string) => {
            output[stream] += text;
            alive();
          });
        }
        child.on('error', (error) => {
          child.stdout.destroy();
          child.stderr.destroy();
          const reason = codeOf(error) === 'ENOENT' ? 'it is not on the PATH' : messageOf(error);
          reject(new FetchFailure(`the git program cannot be run, as ${reason}`));
        });
        child.on('close', (status) => {
          if (status === 0) resolve(output.stdout);
          else reject(new FetchFailure(complaintIn(output.stderr), !LASTING.test(output.stderr)));
        });
      }),
  );
}

/** Options that keep ssh from asking questions or waiting for ever, unless the user has chosen how git runs it. */
export async function sshOptions(gitDir: string, timeout: number): Promise<string[]> {
  // GIT_SSH_COMMAND needs no test, since git puts it before any setting.
  if (process.env.GIT_SSH) return [];
  const chosen = await runGit(
    gitDir,
    ['config', '--default=', '--get', 'core.sshCommand'],
    timeout,
  );
  if (chosen.trim() !== '') return [];
  const seconds = Math.ceil(timeout);
  const ssh = `ssh -o BatchMode=yes -o ConnectTimeout=${seconds} -o ServerAliveInterval=${seconds}`;
  return ['-c', `core.sshCommand=${ssh}`];
}

function environment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([key]) => !REPOSITORY_VARIABLES.test(key));
  return {
    ...Object.fromEntries(inherited),
    GIT_ALLOW_PROTOCOL: 'file:git:http:https:ssh',
    GIT_TERMINAL_PROMPT: '0',
    GIT_ASKPASS: '',
    SSH_ASKPASS_REQUIRE: 'never',
    GCM_INTERACTIVE: 'never',
    LC_ALL: 'C',
  };
}

/** The cause comes first, among lines of progress, and general advice after it. */
function complaintIn(stderr: string): string {
  const lines = stderr.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const causes = lines.filter((line) => /^(fatal|error|ssh):|errno=|denied|failed/i.test(line));
  const text = (causes.length > 0 ? causes.slice(0, 2) : lines.slice(-1))
    .map((line) => line.replace(/^(fatal|error): |[.:\s]+$/g, ''))
    .join('; ');
  return text ? `git says: ${withoutCredentials(text)}` : 'git stopped without saying why';
}

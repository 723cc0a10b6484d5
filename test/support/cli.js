import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { PROJECT, folderWith } from './folders.js';

/** Starts phenokb. `ended` gives its status and output; `printed` waits for some text. */
export function start(args, cwd = folderWith()) {
  const child = spawn(process.execPath, [join(PROJECT, 'dist/cli/main.js'), ...args], { cwd });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));

  const printed = (pattern, stream = 'stdout') =>
    new Promise((resolve, reject) => {
      const check = () => pattern.test(output[stream]) && resolve(output[stream]);
      child[stream].on('data', check);
      check();
      ended.then(() => reject(new Error(`Ended without printing ${pattern}:\n${output.stderr}`)));
    });
  return { child, ended, printed };
}

export function run(args, cwd) {
  return start(args, cwd).ended;
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { PROJECT, folderWith } from './folders.js';
import { client } from './served.js';

/** Those of test/mocharc.yaml. No others are passed on, since a debugger's port cannot be shared. */
const V8_OPTIONS = process.execArgv.filter((option) => /-budget=|-gc$/.test(option));

/** Starts phenokb. `ended` gives its status and output; `printed` waits for some text. `wrapper` is a command to run it through. */
export function start(args, cwd = folderWith(), wrapper = []) {
  const [program, ...rest] = [
    ...wrapper,
    process.execPath,
    ...V8_OPTIONS,
    join(PROJECT, 'dist/cli/main.js'),
    ...args,
  ];
  const child = spawn(program, rest, { cwd });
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

/** Serves a folder in a process of its own, with the means to ask it. */
export async function started(directory, flags = [], wrapper = []) {
  const server = start(['serve', directory, '--port', '0', ...flags], undefined, wrapper);
  const [, url] = /Serving at (\S+)/.exec(await server.printed(/Serving at \S+\s/));
  return client({
    ...server,
    url,
    base: url,
    kill: (signal = 'SIGKILL') => (server.child.kill(signal), server.ended),
  });
}

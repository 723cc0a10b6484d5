import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cp, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

const CLIENTS = 64;
const RUNAWAY = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }';

/**
 * Has 64 clients ask for `paths` without a pause, with no cache, and holds each answer against the
 * one that the quiet server gave. Meanwhile a query runs away, the services' worker is killed, and
 * the snapshot in `next`, of the same sources, takes the place of that in `directory`. It goes on
 * for `seconds`, and until all of that is over.
 */
export async function underLoad({ directory, next, paths, seconds }) {
  const child = fork(new URL('load-server.js', import.meta.url), [directory, seconds / 20]);
  try {
    const [{ url }] = await once(child, 'message');
    const memory = async () => (child.send('memory'), (await once(child, 'message'))[0].bytes);
    const ask = async (path) => {
      const response = await fetch(url + path);
      return { status: response.status, text: await response.text() };
    };
    const expected = [];
    for (const path of paths) expected.push(await ask(path));
    if (expected.some(({ status }) => status !== 200))
      throw new Error('A path fails on the quiet server.');

    const result = { milliseconds: [], failed: 0, wrong: 0, bytes: [] };
    let isOver = false;
    const clients = Array.from({ length: CLIENTS }, async (_, client) => {
      for (let turn = client; !isOver; turn++) {
        const start = performance.now();
        const { status, text } = await ask(paths[turn % paths.length]).catch(() => ({}));
        result.milliseconds.push(performance.now() - start);
        if (status !== 200) result.failed++;
        else if (text !== expected[turn % paths.length].text) result.wrong++;
      }
    });

    const start = performance.now();
    const until = (share) => delay(Math.max(start + share * seconds * 1000 - performance.now(), 0));
    await until(0.1);
    result.bytes.push(await memory());
    result.runaway = (await ask(`sparql?query=${encodeURIComponent(RUNAWAY)}`)).status;
    await until(0.2);
    child.send('kill');
    await until(0.4);
    const { data, builtAt } = JSON.parse(await readFile(join(next, 'manifest.json'), 'utf8'));
    await cp(join(next, data), join(directory, data), { recursive: true });
    await cp(join(next, 'manifest.json'), join(directory, 'next.json'));
    await rename(join(directory, 'next.json'), join(directory, 'manifest.json'));
    while (!(await ask('health')).text.includes(builtAt)) await delay(200);
    await delay(seconds * 100);
    result.bytes.push(await memory());
    await Promise.all([until(1), delay(seconds * 100)]);
    result.bytes.push(await memory());
    isOver = true;
    await Promise.all(clients);
    const replacements = Number(
      /^phenokb_worker_replacements_total (\d+)/m.exec((await ask('metrics')).text)[1],
    );
    return { ...result, replacements, seconds: (performance.now() - start) / 1000 };
  } finally {
    child.kill('SIGKILL');
  }
}

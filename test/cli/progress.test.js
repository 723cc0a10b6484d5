import assert from 'node:assert/strict';
import { join } from 'node:path';
import { mock } from 'node:test';
import { reading } from '#dist/cli/asking.js';
import { withProgress } from '#dist/cli/progress.js';
import { openKnowledgeBase } from '#dist/index.js';
import { folderWith } from '../support/folders.js';
import { BONES } from '../support/lookup.js';

const CLEAR = '\r\x1b[K';

/** What `work` writes to standard error, on a clock that only its `wait` moves. */
async function written(isTTY, work) {
  let [text, now, tick] = ['', 0];
  const stderr = { isTTY, columns: 40, write: (piece) => (text += piece) };
  mock.method(Date, 'now', () => now);
  mock.method(globalThis, 'setInterval', (callback) => ((tick = callback), { unref() {} }));
  mock.getter(process, 'stderr', () => stderr);
  mock.method(console, 'error', (line) => stderr.write(`${line}\n`));
  try {
    await work((seconds) => ((now += 1000 * seconds), tick()));
  } finally {
    mock.reset();
  }
  return text;
}

const slowLoad = (wait) => async (onProgress, onBuildProgress) => {
  onBuildProgress({ stage: 'read' });
  onBuildProgress({ stage: 'read', item: { name: 'a.obo', number: 1, of: 2 } });
  wait(4);
  onBuildProgress({ stage: 'read', item: { name: 'a-long-name\n.obo', number: 2, of: 2 } });
  for (const share of [0, 0.1, 0.3, 0.4, 1]) onProgress(share);
};

describe('progress', () => {
  it('is a few plain lines in a log', async () => {
    assert.equal(
      await written(false, (wait) => withProgress(false, slowLoad(wait))),
      'Reading the sources 1/2 a.obo\nLoading the data… 0%\nLoading the data… 30%\nIndexing and querying…\n',
    );
  });

  it('is one line on a terminal, which fits, and goes at the end', async () => {
    const text = await written(true, (wait) => withProgress(false, slowLoad(wait)));
    assert.deepEqual(text.split(CLEAR).slice(-8), [
      'Reading the sources 1/2 a.obo (4 s)',
      'Reading the sources 2/2 a-long-name .ob',
      'Loading the data… 0% (4 s)',
      'Loading the data… 10% (4 s)',
      'Loading the data… 30% (4 s)',
      'Loading the data… 40% (4 s)',
      'Indexing and querying… (4 s)',
      '',
    ]);
  });

  it('goes before an error is printed, and does not come back', async () => {
    const text = await written(true, async (wait) => {
      let later;
      const failing = withProgress(false, async (onProgress) => {
        later = onProgress;
        wait(0.5);
        throw new Error('damaged');
      });
      await assert.rejects(failing, /damaged/);
      later(0.5);
      wait(1);
    });
    assert.equal(text, `${CLEAR}Starting… (1 s)${CLEAR}`);
  });

  it('is not shown for quick work, or when it is to be quiet', async () => {
    for (const isTTY of [true, false]) {
      const quick = (wait) =>
        withProgress(
          false,
          slowLoad(() => wait(0.4)),
        );
      assert.equal(await written(isTTY, quick), '');
      assert.equal(await written(isTTY, (wait) => withProgress(true, slowLoad(wait))), '');
    }
  });

  it('ends with a word about servers on a terminal, if loading was slow', async () => {
    const after = (seconds, flags) =>
      written(true, (wait) =>
        reading('kb', flags, async ({ onProgress }) => (wait(seconds), onProgress(1))),
      );
    assert.match(await after(6, {}), /the URL of "phenokb serve kb"\.\n$/);
    assert.doesNotMatch(await after(2, {}), /serve/);
    assert.equal(await after(6, { quiet: true }), '');
  });

  it('is told to a script that opens sources', async () => {
    const [stages, shares] = [new Set(), []];
    const kb = await openKnowledgeBase(join(folderWith({ 'b.obo': BONES }), 'b.obo'), {
      onBuildProgress: ({ stage }) => stages.add(stage),
      onProgress: (share) => shares.push(share),
    });
    await kb.label('B:1').finally(() => kb.close());
    assert.deepEqual([...stages], ['read', 'link', 'reason', 'check', 'write']);
    assert.deepEqual([shares[0], shares.at(-1)], [0, 1]);
  });
});

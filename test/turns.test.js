import assert from 'node:assert/strict';
import { sharingTheThread } from '#dist/platform/turns.js';

describe('sharing the thread', () => {
  it('lets other work in while slow values are taken', async () => {
    const order = [];
    setImmediate(() => order.push('other'));
    for await (const value of sharingTheThread(['first', 'second'])) {
      order.push(value);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    assert.ok(order.indexOf('other') >= 0 && order.at(-1) === 'second', order.join());
  });
});

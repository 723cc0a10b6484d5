// Given to mocha's --require, this starts Virtuoso and has every `served` run on it.
import { join } from 'node:path';
import { publishSnapshot } from '#dist/store/remote/publish.js';
import { engine } from './engine.js';
import { folderWith } from './folders.js';
import { startVirtuoso } from './virtuoso.js';

const virtuoso = await startVirtuoso(folderWith());
let count = 0;

Object.assign(engine, {
  isExternal: true,
  async publish(directory) {
    const store = { ...virtuoso.store, name: `kb${++count}`, timeout: 120 };
    await publishSnapshot(directory, store);
    return join(folderWith({ 'kb.yaml': JSON.stringify({ sources: ['none'], store }) }), 'kb.yaml');
  },
});

export const mochaHooks = { afterAll: () => virtuoso.stop() };

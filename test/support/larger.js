import { build } from '#dist/index.js';
import { folderWith } from './folders.js';
import { obo } from './sources.js';

export const TERMS = 6000;

let built;

/** A snapshot of one term and its many children. It has enough triples for a start cache and two workers. */
export function largerSnapshot() {
  const children = Array.from({ length: TERMS }, (_, n) => [
    `X:${n + 1}`,
    `name: bone ${n + 1}`,
    'is_a: X:0',
  ]);
  const sources = { 'a.obo': obo([['X:0', 'name: bone'], ...children]) };
  return (built ??= build(folderWith(sources), { out: folderWith() }));
}

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initSync } from 'oxigraph/web.js';

// Oxigraph's build for browsers, since that for Node keeps its memory to itself. Each thread has one instance.

export { Store as Oxigraph, blankNode, namedNode, parse } from 'oxigraph/web.js';
export type { NamedNode, Quad } from 'oxigraph/web.js';

export const CODE = readFileSync(createRequire(import.meta.url).resolve('oxigraph/web_bg.wasm'));

/** All of the instance's state: its memory, and the table of JavaScript values that the memory refers to. */
export const { memory, __wbindgen_externrefs: references } = initSync({ module: CODE }) as {
  memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  __wbindgen_externrefs: {
    readonly length: number;
    grow(entries: number): number;
    get(index: number): unknown;
    set(index: number, value: unknown): void;
  };
};

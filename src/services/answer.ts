import type { Settings } from './conditions.js';
import type { Shape } from './frame-shape.js';
import type { Json, JsonObject } from './json.js';

export type Batches = Iterable<readonly Json[]> | AsyncIterable<readonly Json[]>;

/** A JSON-LD document whose longest list may still be on its way. */
export interface Answer {
  /** Undefined if the document is the bare list. */
  readonly document?: JsonObject;
  readonly list?: {
    /** Its key in the document, where an empty list holds its place. */
    readonly key: string;
    readonly batches: Batches;
  };
  readonly shape: Shape;
  /** The request's parameters. */
  readonly settings?: Settings;
  /** Where the next page starts, if there is one. */
  readonly nextOffset?: number;
}

export async function wholeOf({ document, list }: Answer): Promise<Json> {
  const members: Json[] = [];
  for await (const batch of list?.batches ?? []) for (const member of batch) members.push(member);
  return list && document ? { ...document, [list.key]: members } : (document ?? members);
}

import { batchesOf } from '../platform/collections.js';
import type { Settings } from './conditions.js';
import type { Shape } from './frame-shape.js';
import { isList, type Json, type JsonObject } from './json.js';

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

/** Few enough that other requests hardly wait while they are written. */
export const MEMBERS_A_BATCH = 500;

/** A document's fields in order, with every list in batches. A bare list has no key. */
export function* fieldsOf({
  document,
  list,
}: Answer): Generator<{ key: string; value: Json } | { key: string; batches: Batches }> {
  for (const [key, value] of Object.entries(document ?? { [list!.key]: [] })) {
    if (key === list?.key) yield { key, batches: shortBatches(list.batches) };
    else if (isList(value) && value.length > MEMBERS_A_BATCH)
      yield { key, batches: shortBatches([value]) };
    else if (value !== undefined) yield { key, value };
  }
}

/** None is empty. */
export async function* shortBatches(batches: Batches): AsyncGenerator<readonly Json[]> {
  for await (const batch of batches) yield* batchesOf(batch, MEMBERS_A_BATCH);
}

export async function wholeOf(answer: Answer): Promise<Json> {
  return (await startOf(answer, Infinity)).json;
}

/** An answer whose list ends at the member that takes it past some length as text. `shown` is given if it did. */
export async function startOf(
  { document, list }: Answer,
  mostCharacters: number,
): Promise<{ json: Json; shown?: number }> {
  const members: Json[] = [];
  const json = list && document ? { ...document, [list.key]: members } : (document ?? members);
  let room = mostCharacters;
  for await (const batch of list?.batches ?? []) {
    for (const member of batch) {
      if (room < 0) return { json, shown: members.length };
      if (room < Infinity) room -= JSON.stringify(member).length;
      members.push(member);
    }
  }
  return { json };
}

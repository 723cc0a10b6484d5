import type { Settings } from './conditions.js';
import type { Slots } from './query-template.js';

/** A request's parameters, checked: as text for conditions, and as RDF terms for slots. */
export interface Binding {
  readonly settings: Settings;
  readonly slots: Slots;
}

export type Given = Iterable<readonly [name: string, value: string]>;

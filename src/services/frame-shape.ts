import { Condition, type Settings } from './conditions.js';
import { isList, isObject, type Json } from './json.js';

/** The outline of the documents that a frame makes, without their values. */
export type Shape =
  | { readonly kind: 'value'; readonly isCount: boolean; readonly mayBeTerm?: boolean }
  | { readonly kind: 'list'; readonly member: Shape }
  | {
      readonly kind: 'node';
      readonly isTerm: boolean;
      readonly fields: ReadonlyMap<string, Shape>;
    };

const VALUE: Shape = { kind: 'value', isCount: false };

/** With no settings, it has every key that any request can get. */
export function shapeOf(template: Json | undefined, settings?: Settings): Shape | undefined {
  if (isList(template)) return { kind: 'list', member: shapeOf(template[0], settings) ?? VALUE };
  if (!isObject(template)) return { kind: 'value', isCount: template === '$total' };
  if (typeof template.$if === 'string') {
    return !settings || new Condition(template.$if).holds(settings)
      ? shapeOf(template.$then, settings)
      : undefined;
  }
  if (template.$default === 0) return { kind: 'value', isCount: true };
  if (template.$any !== undefined) return { kind: 'value', isCount: false, mayBeTerm: true };
  if ((template.$value ?? template.$page ?? template.$number) !== undefined) return VALUE;

  const isTerm = (template.$term ?? template.$known) !== undefined;
  const keys = isTerm ? ['id', 'name'] : template.$object ? ['id', 'label', 'type', 'url'] : [];
  const fields = new Map<string, Shape>(keys.map((key) => [key, VALUE]));
  for (const [key, value] of Object.entries(template)) {
    const shape = key.startsWith('$') ? undefined : shapeOf(value, settings);
    if (shape) fields.set(key, shape);
  }
  return { kind: 'node', isTerm, fields };
}

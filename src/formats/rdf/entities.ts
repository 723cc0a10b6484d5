import { entry } from '../../platform/collections.js';
import {
  FREE_ENTITY_LENGTH,
  MAX_DEPTH,
  MAX_ENTITY_LENGTH,
  MAX_ENTITY_RATIO,
  inFigures,
} from '../limits.js';
import { quote } from '../problem.js';

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const DECLARATION_OR_COMMENT =
  /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;

/** The entities that a DOCTYPE declares. They may name each other, and so could fill any memory. */
export class Entities {
  /** An external entity has no value. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly texts = new Map(PREDEFINED);
  private readonly open = new Set<string>();
  private spent = 0;

  /** `lengthRead` says how much of the file has been read. */
  constructor(
    doctype: string,
    private readonly lengthRead: () => number,
  ) {
    for (const [, name, double, single] of doctype.matchAll(DECLARATION_OR_COMMENT)) {
      // In XML the first declaration binds.
      if (name !== undefined && !this.declared.has(name)) this.declared.set(name, double ?? single);
    }
    for (const [name, value] of this.declared) if (value !== undefined) this.use(name);
  }

  names(): Iterable<string> {
    return this.declared.keys();
  }

  /** An entity's text, which counts towards the limit each time. */
  use(name: string): string {
    const text = entry(this.texts, name, () => this.expand(name));
    this.spent += text.length;
    if (this.spent > FREE_ENTITY_LENGTH && this.spent > MAX_ENTITY_RATIO * this.lengthRead()) {
      throw new Error(
        `its entities expand to more than ${MAX_ENTITY_RATIO} times its length, which is the limit`,
      );
    }
    return text;
  }

  private expand(name: string): string {
    const fault = (reason: string): Error => new Error(`the entity ${quote(name)} ${reason}`);
    if (!this.declared.has(name)) throw fault('is not declared');
    const value = this.declared.get(name);
    if (value === undefined) throw fault('is external, and is not read. Put its text in the file');
    if (this.open.has(name)) throw fault('holds itself');
    if (this.open.size >= MAX_DEPTH) throw fault(`is nested more than ${MAX_DEPTH} deep`);
    this.open.add(name);
    let text = '';
    for (const [part, isNumber, inner] of value.matchAll(/&(#?)([^\s&;]+);|&|[^&]+/g)) {
      if (inner === undefined) text += part;
      else text += isNumber ? String.fromCodePoint(Number(`0${inner}`)) : this.use(inner);
      if (text.length > MAX_ENTITY_LENGTH)
        throw fault(`is too long: the limit is ${inFigures(MAX_ENTITY_LENGTH)} characters`);
    }
    this.open.delete(name);
    return text;
  }
}

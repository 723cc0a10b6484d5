import { BrokenFileError, quote } from '../problem.js';
import { attribute, type Element } from '../xml.js';

/** An element's id. Cells refer to ids, so a missing or repeated one would misplace data. */
export function idOf(element: Element, taken: ReadonlyMap<string, unknown>): string {
  const id = attribute(element, 'id');
  if (id === undefined)
    throw new BrokenFileError(`This <${element.name}> has no id.`, element.line);
  if (taken.has(id)) {
    throw new BrokenFileError(
      `This <${element.name}> has the id ${quote(id)}, which an earlier one has too.`,
      element.line,
    );
  }
  return id;
}

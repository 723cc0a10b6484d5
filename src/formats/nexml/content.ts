import type { Report } from '../problem.js';
import type { Element } from '../xml.js';

export const NEXML_NAMESPACES = ['http://www.nexml.org/2009', 'http://www.nexml.org/1.0'];

/** The children of each NeXML element that are loaded. Any may have metadata too. */
const NEXML_CHILDREN = new Map([
  ['nexml', ['otus', 'characters', 'trees']],
  ['otus', ['otu']],
  ['characters', ['format', 'matrix']],
  ['format', ['states', 'char']],
  ['states', ['state', 'polymorphic_state_set', 'uncertain_state_set']],
  ['polymorphic_state_set', ['member', 'uncertain_state_set']],
  ['uncertain_state_set', ['member', 'uncertain_state_set']],
  ['matrix', ['row']],
  ['row', ['cell']],
]);

export function isMetadata(element: Element): boolean {
  return (element.name === 'meta' || element.name === 'dict') && isNexml(element);
}

/** Whether this is a NeXML element in its proper place. If it is not, it is reported. */
export function admit(element: Element, parent: Element, report: Report): boolean {
  if (isMetadata(element)) return true;
  if (isNexml(element) && NEXML_CHILDREN.get(parent.name)?.includes(element.name)) return true;
  reportUnloaded(element, parent, report, isNexml(element));
  return false;
}

/** A NeXML element less whatever, at any depth, is not admitted. Metadata is left as it is. */
export function admitted(element: Element, report: Report): Element {
  if (isMetadata(element)) return element;
  const children = element.children.filter((child) => admit(child, element, report));
  return { ...element, children: children.map((child) => admitted(child, report)) };
}

export function reportUnloaded(
  { name, namespace, line }: Element,
  parent: Element,
  report: Report,
  isInNamespace = true,
): void {
  const reason = isInNamespace
    ? ''
    : `: it is in ${namespace ? `the namespace ${namespace}` : 'no namespace'}`;
  const message = `<${name}> in <${parent.name}> is not loaded${reason}.`;
  report({ kind: 'unsupported-content', line, message });
}

/** The 2008 files put only the root in the namespace, and the rest in none. */
function isNexml({ namespace }: Element): boolean {
  return namespace === '' || NEXML_NAMESPACES.includes(namespace);
}

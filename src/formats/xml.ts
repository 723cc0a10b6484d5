import { SaxesParser, type SaxesTagNS } from 'saxes';
import { MAX_DEPTH, checkLength, tooDeep } from './limits.js';
import { BrokenFileError } from './problem.js';
import { decodeText, type Bytes } from './text.js';

export interface Element {
  readonly namespace: string;
  readonly name: string;
  readonly line: number;
  readonly attributes: SaxesTagNS['attributes'];
  readonly children: Element[];
  /** For an RDFa-style element, the IRI of its `property` or `rel`. */
  readonly property?: string;
  /** All the text inside, less that of RDFa-style elements, which are statements of their own. */
  text: string;
}

export interface XmlHandler {
  /** Whether to build this element whole. Otherwise its children are offered in turn. */
  open(element: Element, parent: Element | undefined): boolean;
  /** Gets each element that was built whole, and each that was not once it has ended. */
  close(element: Element, parent: Element | undefined): void;
}

const ENTITY_ADVICE =
  ' Write the text itself: in this format, entities are not expanded or fetched.';

/** Streams XML, so that only the elements which the handler asks for are ever in memory whole. */
export async function readXml(bytes: Bytes, handler: XmlHandler): Promise<void> {
  const parser = new SaxesParser({ xmlns: true });
  const open: Element[] = [];
  /** The depth of the element that is being built whole, if one is. */
  let buildingAt = Infinity;
  let tagLine = 1;
  let sinceTag = 0;

  parser.on('error', (error) => {
    const reason = error.message.replace(/^\d+:\d+: |\.$/g, '');
    const advice = reason === 'undefined entity' ? ENTITY_ADVICE : '';
    throw new BrokenFileError(`The XML is not well-formed: ${reason}.${advice}`, parser.line);
  });
  parser.on('opentagstart', () => {
    // The parser has by now read the character after the name, which may be a line end.
    tagLine = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on('opentag', ({ uri, local, attributes }) => {
    if (open.length >= MAX_DEPTH) throw tooDeep('Elements', MAX_DEPTH, parser.line);
    sinceTag = 0;
    const curie = (attributes.property ?? attributes.rel)?.value.trim();
    const property = curie?.replace(
      /^([^:]+):/,
      (all, prefix: string) => parser.resolve(prefix) ?? all,
    );
    const element = {
      namespace: uri,
      name: local,
      line: tagLine,
      attributes,
      property,
      children: [],
      text: '',
    };
    const parent = open.at(-1);
    if (open.length > buildingAt) parent!.children.push(element);
    else if (handler.open(element, parent)) buildingAt = open.length;
    open.push(element);
  });
  const onText = (text: string): void => {
    if (open.length <= buildingAt) return;
    const element = open.at(-1)!;
    element.text += text;
    checkLength('The text of this element', element.text.length, element.line);
  };
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('closetag', () => {
    const element = open.pop()!;
    if (open.length > buildingAt) {
      if (element.property === undefined) onText(element.text);
      return;
    }
    buildingAt = Infinity;
    handler.close(element, open.at(-1));
  });

  for await (const text of decodeText(bytes)) {
    sinceTag += text.length;
    parser.write(text);
    checkLength('The text after this tag', sinceTag, tagLine);
  }
  parser.close();
}

/** An attribute's value without blanks round it. An empty one counts as absent. */
export function attribute(element: Element | undefined, name: string): string | undefined {
  return element?.attributes[name]?.value.trim() || undefined;
}

export function childrenNamed(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function child(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((candidate) => candidate.name === name);
}

export function textIn(element: Element | undefined): string | undefined {
  return element?.text.trim() || undefined;
}

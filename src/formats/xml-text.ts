const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\n': '&#10;',
  '\t': '&#9;',
};

export function escapeXml(text: string): string {
  return text.replace(/[&<>"\r]/g, (character) => ENTITIES[character]!);
}

/** `content` is markup. An attribute with no value is left out. */
export function element(
  name: string,
  attributes: Readonly<Record<string, string | undefined>>,
  content = '',
): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    // A parser turns a line end or a tab in an attribute into a space.
    value === undefined
      ? ''
      : ` ${key}="${value.replace(/[&<>"\r\n\t]/g, (character) => ENTITIES[character]!)}"`,
  );
  return `<${name}${pairs.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

/** Markup. Nothing else goes into a page unescaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

/** A template whose values are text, unless they are markup already. Nothing shows for false or none. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Html {
  return new Html(parts.reduce((whole, part, index) => whole + render(values[index - 1]) + part));
}

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === 'string' || typeof content === 'number') return escape(String(content));
  return content ? content.map(render).join('') : '';
}

/** Text from data. ZFIN writes alleles as superscripts, and that is the one markup that is honoured. */
export function text(data: string): Html {
  return new Html(
    escape(data).replace(/&lt;sup&gt;((?:(?!&lt;\/?sup&gt;).)*)&lt;\/sup&gt;/gi, '<sup>$1</sup>'),
  );
}

/** The same where no markup can be, as in a title. */
export function plain(data: string): string {
  return data.replace(/<sup>((?:(?!<\/?sup>).)*)<\/sup>/gi, '^$1');
}

export function joined(items: readonly Content[], separator: Content = ', '): Content {
  return items.flatMap((item, index) => (index === 0 ? [item] : [separator, item]));
}

export function number(value: number): string {
  return value.toLocaleString('en-US');
}

export function counted(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

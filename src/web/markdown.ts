import MarkdownIt from 'markdown-it';
import { Html, escape } from './html.js';

/** An article's text. A `label` in backticks becomes a link if `hrefOf` knows it. HTML in it stays text. */
export function markdown(source: string, hrefOf: (label: string) => string | undefined): Html {
  // Every asset is served from here, so an image is left as a link to it.
  const parser = new MarkdownIt({ html: false }).disable('image');
  const { rules } = parser.renderer;
  rules.code_inline = (tokens, index) => {
    const label = tokens[index]!.content;
    const href = hrefOf(label);
    return href === undefined
      ? `<code>${escape(label)}</code>`
      : `<a href="${escape(href)}">${escape(label)}</a>`;
  };
  const tokens = parser.parse(source, {});
  for (const token of tokens) {
    // The page has its own first heading, and the policy allows no style attribute.
    if (/^h[1-5]$/.test(token.tag)) token.tag = `h${Number(token.tag[1]) + 1}`;
    token.attrs = token.attrs?.filter(([name]) => name !== 'style') ?? null;
  }
  return new Html(parser.renderer.render(tokens, parser.options, {}));
}

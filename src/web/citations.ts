import type { Citation } from '../answers/services.js';
import { joined, markup, text, type Content } from './html.js';
import type { View } from './view.js';

const MOST_PAPERS = 3;

export function paper(view: View, { publication, publication_id: id }: Citation): Content {
  return id !== undefined && view.link({ id, name: publication ?? id });
}

/** The papers of an annotation, each with the words that it uses. */
export function citations(view: View, sources: readonly Citation[] = []): Content {
  const byPaper = [...new Map(sources.map((one) => [one.publication_id, one])).values()];
  const lines = byPaper.slice(0, MOST_PAPERS).map((source) => {
    const words = [source.character_text, source.state_text].filter((part) => part !== undefined);
    const said = words.map((part) => part.replace(/^(.{90}).{2,}/su, '$1…')).join(': ');
    return markup`<div>${paper(view, source)}${said && markup` <small>${text(said)}</small>`}</div>`;
  });
  const more = byPaper.length - lines.length;
  return [lines, more > 0 && markup`<small>and ${more} more</small>`];
}

/** Why a taxon has or lacks a structure. */
export function whyLink(
  view: View,
  taxon: string,
  entity: string,
  label: Content = 'why',
): Content {
  return markup`<a href="${view.href('why', { taxon, entity })}">${label}</a>`;
}

export function evidenceLinks(...all: readonly Content[]): Content {
  return joined(all.filter(Boolean), ' · ');
}

import type { Problem } from './problem.js';
import type { Bytes } from './text.js';
import { child, childrenNamed, readXml, type Element } from './xml.js';

/** One record of a bibliography. */
export interface Reference {
  readonly line: number;
  /** Its `accession-num`, which is the id that annotations cite it by. */
  readonly accession?: string;
  readonly doi?: string;
  readonly authors: readonly string[];
  readonly year?: string;
  readonly title?: string;
  /** Authors and year, as in "Fink and Fink 1981". */
  readonly label: string;
  readonly citation: string;
}

export interface Bibliography {
  readonly references: Reference[];
  readonly problems: Problem[];
}

/** Reads the bibliographic fields of EndNote's XML export. */
export async function readEndnote(bytes: Bytes): Promise<Bibliography> {
  const references: Reference[] = [];
  const problems: Problem[] = [];
  await readXml(bytes, {
    open: ({ name }) => name === 'record',
    close: (element) => {
      if (element.name !== 'record') return;
      const reference = referenceOf(element);
      if (reference.label || reference.title) references.push(reference);
      else
        problems.push({
          kind: 'bad-value',
          line: element.line,
          message: 'A record with no author, year or title is not loaded.',
        });
    },
  });
  return { references, problems };
}

function referenceOf(record: Element): Reference {
  const field = (...path: string[]): string | undefined =>
    textOf(path.reduce<Element | undefined>(child, record));
  const people = (role: string): string[] =>
    childrenNamed(child(child(record, 'contributors'), role), 'author').flatMap(
      (author) => textOf(author)?.replace(/,$/, '') ?? [],
    );

  const authors = people('authors');
  const editors = people('secondary-authors');
  const year = field('dates', 'year');
  const title = field('titles', 'title');
  const container = field('titles', 'secondary-title') ?? field('periodical', 'full-title');
  const issue = field('number');
  const volume = joined('', field('volume'), issue && `(${issue})`);
  const parts = [
    authors.join('; '),
    year,
    title,
    editors.length > 0
      ? `In: ${editors.join('; ')} (ed${editors.length > 1 ? 's' : ''})`
      : undefined,
    joined(volume ? ':' : ', ', joined(' ', container, volume), field('pages')),
    joined(', ', field('publisher'), field('pub-location')),
  ];
  return {
    line: record.line,
    accession: field('accession-num'),
    doi: field('electronic-resource-num'),
    authors,
    year,
    title,
    label: joined(' ', surnames(authors), year),
    citation: joined(
      ' ',
      ...parts.map((part) => part && (/[.?!]$/.test(part) ? part : `${part}.`)),
    ),
  };
}

function surnames(authors: readonly string[]): string {
  const names = authors.map((author) => author.split(',')[0]!);
  return names.length > 2 ? `${names[0]} et al.` : names.join(' and ');
}

function joined(separator: string, ...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(separator);
}

function textOf(element: Element | undefined): string | undefined {
  return element?.text.replace(/\s+/g, ' ').trim() || undefined;
}

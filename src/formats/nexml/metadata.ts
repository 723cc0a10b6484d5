import { NAMESPACES } from '../../rdf/vocabulary.js';
import { quote, type Report } from '../problem.js';
import { attribute, textIn, type Element } from '../xml.js';
import { isMetadata, reportUnloaded } from './content.js';

const { dcterms, dwc, rdfs } = NAMESPACES;
const PHENEX = 'http://vocab.phenoscape.org/';
const MESQUITE = 'http://mesquiteproject.org';

/** Where each field is: under a `meta` property since 2009, under a `dict` key or tag in 2008. */
const FIELDS = {
  curators: [`${dcterms}creator`, 'curators'],
  notes: [`${dcterms}description`, 'publicationNotes'],
  reference: [`${dcterms}references`, 'publication'],
  source: [`${dcterms}source`],
  identifier: [`${dcterms}identifier`],
  title: [`${dcterms}title`],
  citation: [`${dcterms}bibliographicCitation`],
  taxon: [`${dwc}taxonID`, 'OBO_ID'],
  specimen: [`${dwc}individualID`],
  specimens: ['OBO_specimens'],
  collection: [`${dwc}collectionID`],
  catalogNumber: [`${dwc}catalogNumber`],
  matrixName: [`${PHENEX}hasMatrixName`],
  figure: [`${PHENEX}inFigure`],
  phenotype: [`${PHENEX}describesPhenotype`, 'OBO_phenotype'],
  comment: [
    `${rdfs}comment`,
    `${PHENEX}discussion`,
    `${MESQUITE}/namereference#comments`,
    'phenex_comment',
  ],
};

export type Field = keyof typeof FIELDS;

/** The metadata on an element, the same in every dialect. */
export class Metadata {
  private readonly entries: [key: string, value: Element][];

  /** Reports each entry that is none of `expected`, since it will not be loaded. */
  constructor(
    owner: Element,
    expected: readonly Field[],
    private readonly report: Report,
  ) {
    this.entries = owner.children.filter(isMetadata).flatMap((child) => entriesOf(child, report));
    for (const [key, { line }] of this.entries) {
      if (isMesquiteState(key) || expected.some((field) => FIELDS[field].includes(key))) continue;
      const message = `The metadata ${key} on <${owner.name}> is not loaded.`;
      report({ kind: 'unsupported-content', line, message });
    }
  }

  elements(field: Field): Element[] {
    return this.entries.filter(([key]) => FIELDS[field].includes(key)).map(([, value]) => value);
  }

  texts(field: Field): string[] {
    return this.elements(field).flatMap((element) => {
      refuseMetadata(element, this.report);
      return valueIn(element) ?? [];
    });
  }

  /** A field that has one value, which may have been met `earlier`. Others are reported. */
  text(field: Field, earlier?: string): string | undefined {
    const texts = this.texts(field);
    const first = earlier ?? texts[0];
    const seen = new Set([first, undefined]);
    for (const element of this.elements(field)) {
      const other = valueIn(element);
      if (seen.has(other)) continue;
      seen.add(other);
      const message = `Only the first ${field} is loaded: ${quote(first!)}, not ${quote(other!)}.`;
      this.report({ kind: 'bad-value', line: element.line, message });
    }
    return first;
  }
}

/** Reports the metadata of an element that has no place for any. */
export function refuseMetadata(owner: Element, report: Report): void {
  if (owner.children.length > 0) new Metadata(owner, [], report);
}

export function valueIn(element: Element): string | undefined {
  return attribute(element, 'href') ?? attribute(element, 'content') ?? textIn(element);
}

/** Mesquite stores the state of its windows in every file that it has touched. */
function isMesquiteState(key: string): boolean {
  return key.startsWith(MESQUITE) && !FIELDS.comment.includes(key);
}

function entriesOf(element: Element, report: Report): [key: string, value: Element][] {
  if (element.name === 'meta') return [[element.property ?? '(with no property)', element]];
  // A dict is a run of keys, each followed by its value.
  return element.children.flatMap((value, index): [string, Element][] => {
    if (value.name === 'key') return [];
    const key = element.children[index - 1];
    if (key?.name !== 'key') {
      reportUnloaded(value, element, report);
      return [];
    }
    const name = textIn(key) ?? '';
    if (name !== 'phenex-metadata') return [[name, value]];
    return value.children.map((field) => [field.name, field]);
  });
}

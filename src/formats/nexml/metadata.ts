import { NAMESPACES } from '../../rdf/vocabulary.js';
import type { Report } from '../problem.js';
import { attribute, child, textIn, type Element } from '../xml.js';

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
  constructor(owner: Element, expected: readonly Field[], report: Report) {
    this.entries = owner.children.flatMap(entriesOf);
    for (const [key, { line }] of this.entries) {
      // Mesquite stores the state of its windows in every file that it has touched.
      if (key.startsWith(MESQUITE) || expected.some((field) => FIELDS[field].includes(key)))
        continue;
      const message = `The metadata ${key} on <${owner.name}> is not loaded.`;
      report({ kind: 'unsupported-content', line, message });
    }
  }

  elements(field: Field): Element[] {
    return this.entries.filter(([key]) => FIELDS[field].includes(key)).map(([, value]) => value);
  }

  texts(field: Field): string[] {
    return this.elements(field).flatMap(
      (element) =>
        attribute(element, 'href') ?? attribute(element, 'content') ?? textIn(element) ?? [],
    );
  }

  text(field: Field): string | undefined {
    return this.texts(field)[0];
  }
}

function entriesOf(element: Element): [key: string, value: Element][] {
  if (element.name === 'meta') return [[element.property ?? '(with no property)', element]];
  if (element.name !== 'dict') return [];
  // A dict is a run of keys, each followed by its value.
  return element.children.flatMap((key, index): [string, Element][] => {
    const value = element.children[index + 1];
    if (key.name !== 'key' || !value) return [];
    const name = textIn(key) ?? '';
    if (name !== 'phenex-metadata') return [[name, value]];
    return child(element, 'any')?.children.map((field) => [field.name, field]) ?? [];
  });
}

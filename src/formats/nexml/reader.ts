import { BrokenFileError, quote, type Report } from '../problem.js';
import type { Bytes } from '../text.js';
import { attribute, childrenNamed, readXml, type Element, type XmlHandler } from '../xml.js';
import { Metadata, type Field } from './metadata.js';
import { idOf } from './ids.js';
import { readStateSets, type StateSets } from './states.js';
import {
  describeCharacter,
  type Cell,
  type Character,
  type Otu,
  type Specimen,
  type Study,
} from './study.js';

const NEXML_NAMESPACES = ['http://www.nexml.org/2009', 'http://www.nexml.org/1.0'];

/** Elements that are small enough to build whole. The matrix is streamed a cell at a time. */
const WHOLE = new Set(['otu', 'states', 'char', 'meta', 'dict']);

/** Elements that only hold others, or that are dealt with as they open. */
const STRUCTURE = new Set([
  'nexml',
  'otus',
  'characters',
  'format',
  'matrix',
  'row',
  'cell',
  'trees',
]);

/** Reads NeXML as Phenex has written it since 2008. */
export async function readNexml(bytes: Bytes): Promise<Study> {
  const reader = new NexmlReader();
  await readXml(bytes, reader);
  return reader.study;
}

class NexmlReader implements XmlHandler {
  study: Study = {
    curators: [],
    notes: [],
    publication: {},
    otus: [],
    characters: [],
    problems: [],
  };

  private readonly otus = new Map<string, Otu>();
  private readonly stateSets = new Map<string, StateSets>();
  /** By character id, then state id. Every OTU with the same state shares one cell. */
  private readonly columns = new Map<string, { character: Character; cells: Map<string, Cell> }>();
  private row: Otu | undefined;
  private readonly report: Report = (problem) => this.study.problems.push(problem);

  open(element: Element, parent: Element | undefined): boolean {
    if (!parent) this.openRoot(element);
    else if (element.name === 'cell') this.readCell(element);
    else if (element.name === 'row') this.openRow(element);
    else if (!STRUCTURE.has(element.name) && !WHOLE.has(element.name)) {
      const message = `<${element.name}> in <${parent.name}> is not loaded.`;
      this.report({ kind: 'unsupported-content', line: element.line, message });
    }
    return !STRUCTURE.has(element.name);
  }

  close(element: Element, parent: Element | undefined): void {
    if (element.name === 'otu') this.readOtu(element);
    else if (element.name === 'char') this.readCharacter(element);
    else if (element.name === 'states') {
      this.stateSets.set(idOf(element, this.stateSets), readStateSets(element, this.report));
    } else if (parent && (element.name === 'meta' || element.name === 'dict')) {
      this.readMetadata({ ...parent, children: [element] });
    }
  }

  private openRoot(root: Element): void {
    // The 2008 files put only the root in the namespace, so only the root is held to it.
    if (root.name !== 'nexml' || !NEXML_NAMESPACES.includes(root.namespace)) {
      throw new BrokenFileError(
        `The root element must be <nexml> in the namespace ${NEXML_NAMESPACES[0]}.`,
        root.line,
      );
    }
    this.study = { ...this.study, generator: attribute(root, 'generator') };
  }

  private readMetadata(owner: Element): void {
    const { curators, notes, publication } = this.study;
    const fields: Field[] =
      owner.name === 'nexml' ? ['curators', 'notes', 'reference', 'source'] : [];
    const metadata = new Metadata(owner, fields, this.report);
    if (fields.length === 0) return;
    curators.push(...metadata.texts('curators'));
    notes.push(...metadata.texts('notes'));
    publication.reference ??= metadata.text('reference');
    publication.identifier ??= metadata.text('source');
    for (const source of metadata.elements('source')) {
      const parts = ['identifier', 'title', 'citation'] as const;
      const details = new Metadata(source, parts, this.report);
      for (const part of parts) publication[part] ??= details.text(part);
    }
  }

  private readOtu(element: Element): void {
    const fields: Field[] = ['taxon', 'specimen', 'specimens', 'matrixName', 'figure', 'comment'];
    const metadata = new Metadata(element, fields, this.report);
    const id = idOf(element, this.otus);
    const otu: Otu = {
      label: attribute(element, 'label') ?? id,
      line: element.line,
      taxon: metadata.text('taxon'),
      matrixName: metadata.text('matrixName'),
      comments: metadata.texts('comment'),
      figures: metadata.texts('figure'),
      specimens: this.readSpecimens(metadata),
      cells: [],
    };
    if (new Set(metadata.texts('taxon')).size > 1) {
      const message = `OTU ${quote(otu.label)} has more than one taxon. Only the first is loaded.`;
      this.report({ kind: 'bad-value', line: element.line, message });
    }
    this.otus.set(id, otu);
    this.study.otus.push(otu);
  }

  private readSpecimens(metadata: Metadata): Specimen[] {
    const of2008 = metadata
      .elements('specimens')
      .flatMap((list) => childrenNamed(list, 'specimen'))
      .map((specimen) => ({
        collection: attribute(specimen, 'collection'),
        catalogNumber: attribute(specimen, 'accession'),
        comments: [],
      }));
    const later = metadata.elements('specimen').map((specimen) => {
      const details = new Metadata(
        specimen,
        ['collection', 'catalogNumber', 'comment'],
        this.report,
      );
      return {
        collection: details.text('collection'),
        catalogNumber: details.text('catalogNumber'),
        comments: details.texts('comment'),
      };
    });
    return [...of2008, ...later];
  }

  private readCharacter(element: Element): void {
    const metadata = new Metadata(element, ['figure', 'comment'], this.report);
    const { states = [], values = [] } =
      this.stateSets.get(attribute(element, 'states') ?? '') ?? {};
    const character: Character = {
      number: this.study.characters.length + 1,
      label: attribute(element, 'label') ?? '',
      comments: metadata.texts('comment'),
      figures: metadata.texts('figure'),
      states,
    };
    const cells = new Map([...values].map(([id, value]) => [id, { character, ...value }]));
    this.columns.set(idOf(element, this.columns), { character, cells });
    this.study.characters.push(character);
  }

  private openRow(element: Element): void {
    const id = attribute(element, 'otu') ?? '';
    this.row = this.otus.get(id);
    if (this.row) return;
    const message = `A matrix row is not loaded: the file has no OTU with the id ${quote(id)}.`;
    this.report({ kind: 'bad-reference', line: element.line, message });
  }

  private readCell(element: Element): void {
    if (!this.row) return;
    const characterId = attribute(element, 'char') ?? '';
    const stateId = attribute(element, 'state') ?? '';
    const column = this.columns.get(characterId);
    const cell = column?.cells.get(stateId);
    if (cell) {
      this.row.cells.push(cell);
      return;
    }
    const reason = column
      ? `${describeCharacter(column.character)} has no state with the id ${quote(stateId)}`
      : `the file has no character with the id ${quote(characterId)}`;
    const message = `A cell of OTU ${quote(this.row.label)} is not loaded: ${reason}.`;
    this.report({ kind: 'bad-reference', line: element.line, message });
  }
}

import { BrokenFileError, quote, type Report } from '../problem.js';
import type { Bytes } from '../text.js';
import { attribute, readXml, type Element, type XmlHandler } from '../xml.js';
import { NEXML_NAMESPACES, admit, admitted, isMetadata, reportUnloaded } from './content.js';
import { idOf } from './ids.js';
import { Metadata, refuseMetadata, valueIn, type Field } from './metadata.js';
import { readStateSets, type StateSets } from './states.js';
import {
  describeCharacter,
  type Cell,
  type Character,
  type Otu,
  type Specimen,
  type Study,
} from './study.js';

/** Elements that are streamed. Any other is small enough to build whole. */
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
  /** The line of each <states> that no character has used so far. */
  private readonly unused = new Map<string, number>();
  private readonly scored = new Map<Otu, Map<Character, Cell>>();
  private row: Otu | undefined;
  private refused: Element | undefined;
  private readonly report: Report = (problem) => this.study.problems.push(problem);

  open(element: Element, parent: Element | undefined): boolean {
    if (!parent) this.openRoot(element);
    else if (!admit(element, parent, this.report)) this.refused = element;
    else if (element.name === 'cell') this.readCell(element);
    else if (element.name === 'row') this.openRow(element);
    return element === this.refused || !STRUCTURE.has(element.name);
  }

  close(element: Element, parent: Element | undefined): void {
    if (element === this.refused) return;
    if (!parent) this.reportUnusedStates();
    else if (element.name === 'otu') this.readOtu(admitted(element, this.report));
    else if (element.name === 'char') this.readCharacter(admitted(element, this.report));
    else if (element.name === 'states') this.readStates(admitted(element, this.report));
    else if (isMetadata(element)) this.readMetadata({ ...parent, children: [element] });
  }

  private openRoot(root: Element): void {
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
    if (owner.name !== 'nexml') return refuseMetadata(owner, this.report);
    const metadata = new Metadata(owner, ['curators', 'notes', 'reference', 'source'], this.report);
    for (const curator of metadata.texts('curators')) curators.push(curator);
    for (const note of metadata.texts('notes')) notes.push(note);
    publication.reference = metadata.text('reference', publication.reference);
    for (const source of metadata.elements('source')) {
      const parts = ['identifier', 'title', 'citation'] as const;
      const details = new Metadata(source, parts, this.report);
      // The source's own link stands in for an identifier, and is checked against any other.
      const link = new Metadata(
        { ...owner, children: [{ ...source, children: [] }] },
        ['source'],
        this.report,
      );
      publication.identifier = link.text('source', publication.identifier);
      for (const part of parts) publication[part] = details.text(part, publication[part]);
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
    this.otus.set(id, otu);
    this.scored.set(otu, new Map());
    this.study.otus.push(otu);
  }

  private readSpecimens(metadata: Metadata): Specimen[] {
    const of2008 = metadata
      .elements('specimens')
      .flatMap((list) =>
        list.children.filter((entry) => {
          if (entry.name !== 'specimen') reportUnloaded(entry, list, this.report);
          return entry.name === 'specimen';
        }),
      )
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
      const value = valueIn(specimen);
      if (value !== undefined) {
        const message = `The specimen ${quote(value)} is not loaded: only a dwc:collectionID and a dwc:catalogNumber inside it are.`;
        this.report({ kind: 'unsupported-content', line: specimen.line, message });
      }
      return {
        collection: details.text('collection'),
        catalogNumber: details.text('catalogNumber'),
        comments: details.texts('comment'),
      };
    });
    return [...of2008, ...later];
  }

  private readStates(element: Element): void {
    const id = idOf(element, this.stateSets);
    const sets = readStateSets(element, this.report);
    this.stateSets.set(id, sets);
    if (sets.states.length > 0) this.unused.set(id, element.line);
  }

  private reportUnusedStates(): void {
    for (const [id, line] of this.unused) {
      const message = `The <states> ${quote(id)} are not loaded: no <char> after them refers to them.`;
      this.report({ kind: 'bad-reference', line, message });
    }
  }

  private readCharacter(element: Element): void {
    const metadata = new Metadata(element, ['figure', 'comment'], this.report);
    const statesId = attribute(element, 'states') ?? '';
    const { states = [], values = [] } = this.stateSets.get(statesId) ?? {};
    this.unused.delete(statesId);
    const character: Character = {
      number: this.study.characters.length + 1,
      label: attribute(element, 'label') ?? '',
      comments: metadata.texts('comment'),
      figures: metadata.texts('figure'),
      states,
    };
    if (statesId !== '' && !this.stateSets.has(statesId)) {
      const message = `No states are loaded for ${describeCharacter(character)}: no <states> before it has the id ${quote(statesId)}.`;
      this.report({ kind: 'bad-reference', line: element.line, message });
    }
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
    if (cell) return this.score(this.row, cell, element.line);
    const reason = column
      ? `${describeCharacter(column.character)} has no state with the id ${quote(stateId)}`
      : `the file has no character with the id ${quote(characterId)}`;
    const message = `A cell of OTU ${quote(this.row.label)} is not loaded: ${reason}.`;
    this.report({ kind: 'bad-reference', line: element.line, message });
  }

  /** Two cells for one character would otherwise pass for a polymorphism. */
  private score(otu: Otu, cell: Cell, line: number): void {
    const scored = this.scored.get(otu)!;
    const earlier = scored.get(cell.character);
    if (!earlier) {
      scored.set(cell.character, cell);
      otu.cells.push(cell);
    } else if (earlier !== cell) {
      const message = `OTU ${quote(otu.label)} has a second cell for ${describeCharacter(cell.character)}, which is not loaded. Use a state set for several states.`;
      this.report({ kind: 'bad-value', line, message });
    }
  }
}

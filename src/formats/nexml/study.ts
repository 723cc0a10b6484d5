import type { Composition } from '../../rdf/composition.js';
import { quote, type Problem } from '../problem.js';

/** What one NeXML file says, with ids as the curator wrote them. */
export interface Study {
  readonly generator?: string;
  readonly curators: string[];
  readonly notes: string[];
  readonly publication: Publication;
  readonly otus: Otu[];
  readonly characters: Character[];
  readonly problems: Problem[];
}

export interface Publication {
  /** An id such as PSPUB:0000013 or a DOI, though some curators wrote "Hill 2005". */
  reference?: string;
  identifier?: string;
  title?: string;
  citation?: string;
}

export interface Remarks {
  readonly comments: readonly string[];
  readonly figures: readonly string[];
}

/** An operational taxonomic unit: one row of the matrix. */
export interface Otu extends Remarks {
  readonly label: string;
  readonly line: number;
  readonly taxon?: string;
  readonly matrixName?: string;
  readonly specimens: readonly Specimen[];
  readonly cells: Cell[];
}

export interface Specimen {
  readonly collection?: string;
  readonly catalogNumber?: string;
  readonly comments: readonly string[];
}

export interface Character extends Remarks {
  /** Its place in the file, from 1, which is how Phenex shows it. */
  readonly number: number;
  readonly label: string;
  readonly states: readonly State[];
}

export interface State extends Remarks {
  readonly symbol: string;
  readonly label: string;
  readonly line: number;
  readonly phenotypes: readonly StatedPhenotype[];
  /** The fields of a saved statement that NeXML has no place for. */
  readonly fields: readonly (readonly [name: string, value: string | undefined])[];
}

/** A polymorphic cell has all of its states. An uncertain one has one, and no one knows which. */
export interface Cell {
  readonly character: Character;
  readonly kind: 'single' | 'polymorphic' | 'uncertain';
  readonly states: readonly State[];
}

/** An entity-quality statement, which a curator may have left unfinished. */
export interface StatedPhenotype {
  readonly line: number;
  readonly entity?: Composition;
  readonly quality?: Composition;
  readonly relatedEntity?: Composition;
  readonly count?: number;
  readonly measurement?: number;
  readonly unit?: string;
  readonly comment?: string;
  /** Why it cannot be read as the curator meant it, such as a qualifier with no relation. */
  readonly fault?: string;
}

export function describeCharacter({ number, label }: Character): string {
  return `character ${number} ${quote(label, 60)}`;
}

export function describeState(character: Character, { symbol, label }: State): string {
  return `${describeCharacter(character)}, state ${symbol} ${quote(label, 60)}`;
}

/** The states that an OTU is said to have, which leaves out those of its uncertain cells. */
export function* assertedStates(otu: Otu): Generator<[Character, State]> {
  for (const { character, kind, states } of otu.cells) {
    if (kind !== 'uncertain') for (const state of states) yield [character, state];
  }
}

import { fold } from '../services/folding.js';

const IRREGULAR: Readonly<Record<string, string>> = {
  teeth: 'tooth',
  feet: 'foot',
  foramina: 'foramen',
  phalanges: 'phalanx',
  meninges: 'meninx',
  vertices: 'vertex',
  apices: 'apex',
};

/** The endings that English and Latin nouns change in the plural: fins, cavities, vertebrae, radii, septa, testes. */
const ENDING = /(?<=\p{L}{3})(?:ies|ae|es|is|us|um|(?<!s)s|[aeiy])$/u;

/** A word without the ending that tells its number. */
function stemOf(word: string): string {
  return (Object.hasOwn(IRREGULAR, word) ? IRREGULAR[word]! : word).replace(ENDING, '');
}

export function wordsOf(text: string): string[] {
  return fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
}

export function stemsOf(text: string): string[] {
  return wordsOf(text).map(stemOf);
}

/** The same for texts that have the same words, in any order and number. */
export function wordKey(text: string): string {
  return stemsOf(text).sort().join(' ');
}

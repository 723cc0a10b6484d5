import type { Report } from '../../formats/problem.js';
import { entry } from '../../platform/collections.js';
import { prefixOf } from '../../rdf/prefixes.js';
import type { Place } from './places.js';

const IDS_NAMED = 20;

/**
 * Reports the terms that annotations use and no ontology defines. A stray id is a problem of its
 * own. An ontology that was left out is one problem for each file, however much of it is used.
 */
export class UnknownTerms {
  /** By a file's reporter, then by prefix. */
  private readonly missing = new Map<
    Report,
    Map<string, { line?: number; ids: Set<string>; uses: number }>
  >();

  constructor(private readonly isLoaded: (prefix: string) => boolean) {}

  add(id: string, description: string, { report, line, user }: Place): void {
    const prefix = prefixOf(id);
    if (prefix === undefined || this.isLoaded(prefix)) {
      const message = `${description}${user ? `, of ${user},` : ''} is in no loaded ontology. It is kept, with no parents. Correct the id, or load a version of the ontology that has it.`;
      return report({ kind: 'unknown-term', line, message });
    }
    const found = entry(
      entry(this.missing, report, () => new Map()),
      prefix,
      () => ({ line, ids: new Set<string>(), uses: 0 }),
    );
    found.ids.add(id);
    found.uses++;
  }

  /** Call once, when every source has been gone through. */
  reportMissingOntologies(): void {
    for (const [report, byPrefix] of this.missing) {
      for (const [prefix, { line, ids, uses }] of byPrefix) {
        const others = ids.size > IDS_NAMED ? ` and ${ids.size - IDS_NAMED} more` : '';
        const message = `${[...ids].slice(0, IDS_NAMED).join(', ')}${others}: no ontology of ${prefix} terms is loaded. They are kept, with no parents. Add it to the sources.`;
        report({ kind: 'unknown-term', line, message, count: uses });
      }
    }
  }
}

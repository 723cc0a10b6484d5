import { append } from '../../platform/collections.js';
import type { Graph } from '../../rdf/graph.js';
import { isMinted } from '../../rdf/minted.js';
import { PART_OF } from '../../rdf/relations.js';
import { TRUE, integer, type Term } from '../../rdf/term.js';
import { pk, ps } from '../../rdf/vocabulary.js';
import { claimOf, type Facts } from '../../reason/claims.js';
import type { Inferences } from './inferences.js';

/** Writes what each phenotype says is present and absent, so that a query can follow the links from there. */
export class PresenceWriter implements Facts {
  private below: Map<Term, Term[]> | undefined;

  constructor(
    readonly absent: readonly Term[],
    private readonly inferences: Inferences,
    private readonly bridged: (term: Term) => Term,
  ) {}

  /** `definition` has the phenotype's parts. */
  write(phenotype: Term, definition: Graph, graph: Graph): void {
    const [entity, quality, related] = [
      ps.entity_term,
      ps.quality_term,
      ps.related_entity_term,
    ].map((part) => definition.objects(phenotype, part)[0]) as [Term, Term, Term | undefined];
    const isZero = definition.has(phenotype, pk.count, integer(0));
    const { isPresent, absent } = claimOf({ entity, quality, related, isZero }, this);
    if (isPresent) graph.add(phenotype, pk.presence_of, entity);
    else graph.add(phenotype, pk.is_absence, TRUE);
    for (const structure of absent) graph.add(phenotype, pk.absence_of, this.bridged(structure));
  }

  above(term: Term): Term[] {
    return this.inferences.superclasses(term);
  }

  wholes(term: Term): Term[] {
    return this.inferences.fillers(term, PART_OF);
  }

  kinds(term: Term): Term[] {
    if (!this.below) {
      this.below = new Map();
      for (const kind of this.inferences.theory.entities.iris) {
        if (isMinted(kind) || this.wholes(kind).length === 0) continue;
        for (const above of this.above(kind)) append(this.below, above, kind);
      }
    }
    return this.below.get(term) ?? [];
  }
}

import { inTurns, unlessAborted, type Work } from '../platform/turns.js';
import { joinedRelation } from '../rdf/links.js';
import { FALSE, TRUE, integer, type Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';
import type { Lexicon } from '../services/lexicon.js';
import type { Found, Lookup } from '../services/subjects.js';
import type { Row } from '../store/store.js';
import type { Edge, Links } from './links.js';

/** The variables that each direction fills. */
const DIRECTIONS = {
  up: { near: 'parent', far: 'ancestor' },
  down: { near: 'child', far: 'descendant' },
} as const;

type Direction = keyof typeof DIRECTIONS;

/** A term that a walk has got to, and the relation that the path there entails, if any. */
type Place = readonly [term: Term, relation: Term | undefined];

/** Walks the links round a term, a level at a time. */
export class TermGraph {
  constructor(
    private readonly links: () => Promise<Links>,
    private readonly lexicon: Lexicon,
  ) {}

  async find(lookup: Lookup): Promise<Found> {
    const walk = new Walk(await unlessAborted(this.links(), lookup.signal), this.lexicon, lookup);
    await inTurns(walk.go('up'), lookup.signal);
    await inTurns(walk.go('down'), lookup.signal);
    return { rows: walk.rows };
  }
}

class Walk {
  readonly rows: Row[] = [];
  private readonly walked = new Set<Edge>();
  private readonly isEntailed: boolean;

  constructor(
    private readonly links: Links,
    private readonly lexicon: Lexicon,
    private readonly lookup: Lookup,
  ) {
    this.isEntailed = lookup.settings.get('entailed') === 'true';
  }

  *go(direction: Direction): Work<void> {
    const { near, far } = DIRECTIONS[direction];
    const { settings, slots } = this.lookup;
    const [start] = slots.get('id')!;
    const depth = settings.get(direction) === 'all' ? Infinity : Number(settings.get(direction));
    const seen = new Set<string>();
    const levels = new Map<Term, Term>();
    let places: Place[] = [[start!, rdfs.subClassOf]];
    for (let level = 1; level <= depth && places.length > 0; level++) {
      const next: Place[] = [];
      for (const [from, soFar] of places) {
        yield;
        for (const [edge, term] of this.steps(from, direction)) {
          const relation = soFar && joinedRelation(soFar, edge.relation, this.links.isTransitive);
          if (this.isEntailed && relation === undefined) continue;
          this.note(edge);
          if (level === 1 && this.isWanted(edge.relation))
            this.rows.push({ [near]: term, [`${near}_relation`]: edge.relation });
          if (seen.has(`${relation} ${term}`)) continue;
          seen.add(`${relation} ${term}`);
          next.push([term, relation]);
          if (term === start || (this.isEntailed && !this.isWanted(relation!))) continue;
          if (!levels.has(term)) levels.set(term, integer(level));
          this.rows.push({ [far]: term, level: levels.get(term), path_relation: relation });
        }
      }
      places = next;
    }
  }

  private *steps(from: Term, direction: Direction): Generator<[Edge, Term]> {
    const showsCompositions = this.lookup.settings.get('compositions') === 'true';
    for (const edge of direction === 'up' ? this.links.from(from) : this.links.to(from)) {
      const term = direction === 'up' ? edge.target : edge.subject;
      // Every relation passes along is_a, whether or not is_a itself is wanted.
      const isOpen =
        this.isWanted(edge.relation) || (this.isEntailed && edge.relation === rdfs.subClassOf);
      const isOwnPart = direction === 'up' && !edge.isInferred;
      if (!isOpen || (edge.isInferred && !this.isEntailed)) continue;
      if (showsCompositions || isOwnPart || this.lexicon.get(term)?.kind !== 'composition')
        yield [edge, term];
    }
  }

  private isWanted(relation: Term): boolean {
    const { slots } = this.lookup;
    return (
      (slots.get('include')?.includes(relation) ?? true) &&
      !slots.get('exclude')?.includes(relation)
    );
  }

  private note(edge: Edge): void {
    if (this.walked.has(edge)) return;
    this.walked.add(edge);
    const { subject, relation, target, isInferred, metadata = [[undefined, undefined]] } = edge;
    for (const [property, value] of metadata) {
      this.rows.push({
        subject,
        relation,
        target,
        inferred: isInferred ? TRUE : FALSE,
        property,
        value,
      });
    }
  }
}

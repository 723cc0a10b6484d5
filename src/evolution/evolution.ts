import type { Links } from '../ontology/links.js';
import type { Work } from '../platform/turns.js';
import { literal, type Term } from '../rdf/term.js';
import { rdfs } from '../rdf/vocabulary.js';
import type { Lexicon } from '../services/lexicon.js';
import type { TermValues } from '../services/term-values.js';
import type { Row } from '../store/store.js';
import { Anatomy } from './anatomy.js';
import type { Evidence, Source } from './evidence.js';
import { Mutants } from './mutants.js';
import { Presence } from './presence.js';
import { Regions } from './regions.js';
import { Taxonomy } from './taxonomy.js';
import { Variation } from './variation.js';

/** One state of the data, with all that is worked out from its states and mutants. */
export class Evolution {
  readonly anatomy: Anatomy;
  readonly presence: Presence;
  readonly taxonomy: Taxonomy;
  readonly variation: Variation;
  readonly mutants: Mutants;
  readonly regions: Regions;

  constructor(
    readonly evidence: Evidence,
    readonly links: Links,
    readonly lexicon: Lexicon,
    readonly values: TermValues,
  ) {
    this.anatomy = new Anatomy(links, lexicon, evidence.absentQualities);
    this.presence = new Presence(evidence, this.anatomy);
    this.taxonomy = new Taxonomy(links, evidence.taxa());
    this.variation = new Variation(evidence, this.presence, this.taxonomy);
    this.mutants = new Mutants(evidence, this.anatomy);
    this.regions = new Regions(evidence, this.anatomy);
  }

  /** Makes the passes that a first request would otherwise wait for. */
  *prepare(): Work<void> {
    this.variation.profiles();
    for (const structure of this.presence.everAbsent()) {
      yield;
      if (this.anatomy.isPlain(structure)) this.variation.inPresenceOf(structure);
    }
  }

  /** A test for being this taxon or below it. With none, every taxon passes. */
  isIn(taxon: Term | undefined): (other: Term) => boolean {
    const below = taxon && this.links.reach([taxon], [rdfs.subClassOf], 'down');
    return (other) => !below || below.has(other);
  }

  /** What any answer says of where something is stated. */
  cited(source: Source): Row {
    const { publication } = source;
    return {
      source: source.iri,
      publication,
      publication_name: publication && literal(this.lexicon.get(publication)?.name ?? publication),
      character_number: source.characterNumber,
      character_text: source.characterText,
      state_text: source.stateText,
      source_genotype: source.genotype,
    };
  }
}

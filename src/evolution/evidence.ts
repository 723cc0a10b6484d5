import { append, compareText, entry, sharedTexts } from '../platform/collections.js';
import { each, type Work } from '../platform/turns.js';
import { integer, textOf, type Term } from '../rdf/term.js';
import type { Statement } from '../reason/claims.js';
import type { Row } from '../store/store.js';

export interface Phenotype extends Statement {
  readonly iri: Term;
  /** Its entity, on the far side of any bridge. */
  readonly structure: Term;
  readonly attribute: Term;
  /** Those two together. */
  readonly character: Term;
  readonly count: Term | undefined;
  readonly measurement: Term | undefined;
  readonly unit: Term | undefined;
}

/** Where a paper says something: a state of a character, an observation of a mutant, or a statement. */
export interface Source {
  readonly iri: Term;
  isState?: boolean;
  isStatement?: boolean;
  publication?: Term;
  /** The character of a matrix. A statement has at most its text. */
  character?: Term;
  characterNumber?: Term;
  characterText?: Term;
  stateText?: Term;
  genotype?: Term;
  phenotypes: readonly Phenotype[];
  /** The taxa that exhibit it, or the genes that it counts for. */
  holders: readonly Term[];
}

const ZERO = integer(0);

/** All that papers say of taxa and mutants, as the named query `evidence` gives it. */
export class Evidence {
  absentQualities: readonly Term[] = [];
  rootQuality: Term | undefined;
  states: readonly Source[] = [];
  observations: readonly Source[] = [];
  private readonly byPhenotype = new Map<Phenotype, Source[]>();
  private readonly byHolder = new Map<Term, Source[]>();

  private constructor(private readonly phenotypes: Map<Term, Phenotype>) {}

  /** With `earlier`, the rows are only those of statements, and take the place of its own. */
  static *of(rows: readonly Row[], earlier?: Evidence): Work<Evidence> {
    const evidence = new Evidence(new Map(earlier?.phenotypes));
    yield* evidence.fill(rows, earlier);
    return evidence;
  }

  private *fill(rows: readonly Row[], earlier?: Evidence): Work<void> {
    const own = sharedTexts();
    const listed = (list: Term): Term[] => [...new Set(textOf(list).split(' '))].sort().map(own);

    this.absentQualities = rows.flatMap((row) => own(row.absent_quality) ?? []).sort();
    this.rootQuality = own(rows.find((row) => row.root_quality)?.root_quality);
    yield* each(rows, (row) => {
      if (!row.phenotype || this.phenotypes.has(row.phenotype)) return;
      this.phenotypes.set(own(row.phenotype), {
        iri: own(row.phenotype),
        entity: own(row.entity!),
        quality: own(row.quality!),
        related: own(row.related_entity),
        isZero: row.count === ZERO,
        structure: own(row.structure!),
        attribute: own(row.attribute!),
        character: own(row.its_character!),
        count: own(row.count),
        measurement: own(row.measurement),
        unit: own(row.unit),
      });
    });

    const sources = new Map<Term, Source>();
    yield* each(rows, (row) => {
      if (!row.source) return;
      const iri = own(row.source);
      const source = entry(sources, iri, () => ({ iri, phenotypes: [], holders: [] }));
      source.isState ||= row.is_state !== undefined;
      source.isStatement ||= row.is_statement !== undefined;
      source.publication ??= own(row.publication);
      source.character ??= own(row.character);
      source.characterNumber ??= own(row.character_number);
      source.characterText ??= own(row.character_text);
      source.stateText ??= own(row.state_text);
      source.genotype ??= own(row.genotype);
      if (row.holders) source.holders = listed(row.holders);
      if (row.phenotypes)
        source.phenotypes = listed(row.phenotypes).flatMap((one) => this.phenotypes.get(one) ?? []);
    });

    const kept = earlier ? [...earlier.states, ...earlier.observations] : [];
    const all = [...kept.filter(({ isStatement }) => !isStatement), ...sources.values()].sort(
      (a, b) => compareText(a.iri, b.iri),
    );
    this.states = all.filter(({ isState, holders }) => isState && holders.length > 0);
    this.observations = all.filter(({ isState, phenotypes }) => !isState && phenotypes.length > 0);
    yield* each([...this.states, ...this.observations], (source) => {
      for (const holder of source.holders) append(this.byHolder, holder, source);
      for (const phenotype of source.phenotypes) append(this.byPhenotype, phenotype, source);
      if (source.genotype) append(this.byHolder, source.genotype, source);
    });
  }

  phenotype(iri: Term | undefined): Phenotype | undefined {
    return this.phenotypes.get(iri ?? '');
  }

  allPhenotypes(): Phenotype[] {
    return [...this.phenotypes.values()];
  }

  /** Those that exhibit a state. */
  taxa(): Term[] {
    return [...this.byHolder].filter(([, sources]) => sources[0]!.isState).map(([taxon]) => taxon);
  }

  describing(phenotype: Phenotype): readonly Source[] {
    return this.byPhenotype.get(phenotype) ?? [];
  }

  /** What is said of a taxon itself, a gene or a genotype. */
  about(holder: Term): readonly Source[] {
    return this.byHolder.get(holder) ?? [];
  }
}

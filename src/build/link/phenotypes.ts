import type { StatedPhenotype } from '../../formats/nexml/study.js';
import type { Composition } from '../../rdf/composition.js';
import type { Graph } from '../../rdf/graph.js';
import { mint } from '../../rdf/minted.js';
import { INHERES_IN, TOWARDS } from '../../rdf/relations.js';
import { integer, literal } from '../../rdf/term.js';
import { owl, pk, ps, rdf, rdfs, xsd } from '../../rdf/vocabulary.js';
import type { Where } from '../ids/places.js';
import type { Compositions } from './compositions.js';

export interface EntityQuality extends Pick<
  StatedPhenotype,
  'relatedEntity' | 'count' | 'measurement' | 'unit'
> {
  readonly entity: Composition;
  readonly quality: Composition;
}

/** Defines each distinct entity-quality statement once, as a class of qualities. */
export class Phenotypes implements Iterable<string> {
  /** By IRI: where each was first written. */
  readonly firstUse = new Map<string, Where>();

  constructor(
    private readonly compositions: Compositions,
    private readonly graph: Graph,
  ) {}

  get size(): number {
    return this.firstUse.size;
  }

  [Symbol.iterator](): Iterator<string> {
    return this.firstUse.keys();
  }

  resolve(statement: EntityQuality, place: Where): string {
    const { graph, compositions } = this;
    const { count, measurement } = statement;
    const entity = compositions.resolve(statement.entity, place);
    const quality = compositions.resolve(statement.quality, place);
    const related = statement.relatedEntity && compositions.resolve(statement.relatedEntity, place);
    const unit =
      statement.unit === undefined
        ? undefined
        : compositions.resolve({ genus: statement.unit, qualifiers: [] }, place);

    const iri = mint(
      'phenotype',
      entity.iri,
      quality.iri,
      related?.iri,
      count,
      measurement,
      unit?.iri,
    );
    if (this.firstUse.has(iri)) return iri;
    this.firstUse.set(iri, place);

    const amount = [measurement, unit?.name].filter((part) => part !== undefined).join(' ');
    const details = [related && `towards ${related.name}`, count?.toString(), amount];
    graph.addText(
      iri,
      rdfs.label,
      [entity.name, quality.name, ...details.filter(Boolean)].join(', '),
    );
    graph.add(iri, rdf.type, owl.Class);
    graph.add(iri, rdf.type, pk.Phenotype);
    graph.add(iri, ps.entity_term, entity.iri);
    graph.add(iri, ps.quality_term, quality.iri);
    // Not an equivalence: statements that differ only in their count would then be one class.
    graph.add(iri, rdfs.subClassOf, quality.iri);
    graph.add(iri, rdfs.subClassOf, graph.some(INHERES_IN, entity.iri));
    if (related) {
      graph.add(iri, ps.related_entity_term, related.iri);
      graph.add(iri, rdfs.subClassOf, graph.some(TOWARDS, related.iri));
    }
    if (count !== undefined) graph.add(iri, pk.count, integer(count));
    if (measurement !== undefined)
      graph.add(iri, pk.measurement, literal(String(measurement), xsd.double));
    if (unit) graph.add(iri, pk.unit, unit.iri);
    return iri;
  }
}

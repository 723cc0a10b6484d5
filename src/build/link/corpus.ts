import type { Graph } from '../../rdf/graph.js';
import type { Names } from '../ids/meanings.js';
import type { Annotations } from './annotations.js';
import type { Compositions } from './compositions.js';
import type { Phenotypes } from './phenotypes.js';

/** What all sources of annotations share, and add to. */
export interface Corpus {
  readonly names: Names;
  readonly compositions: Compositions;
  readonly phenotypes: Phenotypes;
  readonly annotations: Annotations;
  /** For triples that follow from several sources together. */
  readonly derived: Graph;
}

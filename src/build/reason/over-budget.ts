import { inFigures } from '../../formats/limits.js';
import { PhenokbError } from '../../platform/errors.js';
import type { Excess } from '../../reason/budget.js';
import type { OwlTheory } from './owl-theory.js';

/** Nearly all the work goes into the long chain, so the term in hand is almost sure to be on it. */
export function overBudget(
  { what, limit, id, relation }: Excess,
  { entities, properties }: OwlTheory,
): PhenokbError {
  // The reasoner's own classes and relations have no IRI.
  const term = entities.iris[id] ?? 'a class expression';
  const link = relation === undefined ? 'is_a' : (properties.iris[relation] ?? 'chained');
  const [fault, remedy] =
    what === 'links'
      ? [
          `entail more than ${inFigures(limit)} links, which is the limit for this heap`,
          'If the sources are sound, give Node more memory, as with NODE_OPTIONS=--max-old-space-size=8192.',
        ]
      : [
          `take more than the limit of ${inFigures(limit)} steps to reason over`,
          'If the sources are sound, break the chain, or leave its relation out of "materialise".',
        ];
  return new PhenokbError(
    `The sources ${fault}. Reasoning stopped at the ${link} links of ${term}.\n` +
      `Look there for a very long chain of terms, or a large circle. ${remedy}`,
  );
}

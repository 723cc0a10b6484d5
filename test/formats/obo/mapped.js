import assert from 'node:assert/strict';
import { built } from '../../support/built.js';
import { obo } from '../../support/sources.js';

/** Builds the ontology `x`, in which X:2 to X:4 and the relations R:1 to R:3 are defined. */
export async function mapped(stanzas, header = '') {
  const others = [['X:2'], ['X:3'], ['X:4'], ...[1, 2, 3].map((n) => `[Typedef]\nid: R:${n}`)];
  const kb = await built({ 'x.obo': obo([...stanzas, ...others], header) });
  // Only the source's own graph counts, or an inference could pass for the mapping.
  const { graph } = kb.manifest.sources.find(({ name }) => name === 'x.obo');
  const has = (pattern) => kb.ask(`GRAPH <${graph}> { ${pattern} }`);
  return {
    ...kb,
    assertHas: (pattern) => assert.ok(has(pattern), `missing: ${pattern}`),
    assertLacks: (pattern) => assert.ok(!has(pattern), `present: ${pattern}`),
  };
}

export const some = (relation, filler) =>
  `[ a owl:Restriction; owl:onProperty ${relation}; owl:someValuesFrom ${filler} ]`;

export const axiom = (source, property, target, annotations) =>
  `${source} ${property} ${target} . [] a owl:Axiom; owl:annotatedSource ${source};
    owl:annotatedProperty ${property}; owl:annotatedTarget ${target}; ${annotations}`;

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Parser } from 'n3';
import { build } from '#dist/index.js';
import { BASE, graphTexts } from '../support/built.js';
import { PROJECT, folderWith } from '../support/folders.js';
import { OWL, RDFS, STAND_IN, elAxioms } from './el-axioms.js';
import { classify } from './konclude.js';

const TELEOST = join(PROJECT, '../shared/data/teleost');
const SOURCES = ['ontologies/tao.obo', 'ontologies/pato.obo', 'nexml'];
const SUBCLASS = `${RDFS}subClassOf`;
const NOTHING = `${OWL}Nothing`;

const isComposition = (iri) => iri.startsWith(`${BASE}id/composition/`);
const isLink = ([s, p, o]) => p === SUBCLASS && !s.startsWith('_:') && !o.startsWith('_:');
const linksIn = (triples) => triples.filter(isLink).map(([sub, , sup]) => [sub, sup]);
const missingFrom = (set, pairs) => [...pairs].filter((pair) => !set.has(pair));

/**
 * A snapshot's triples, and those of them that are asserted. The graph of inferences also holds
 * what defines phenotypes and post-compositions. Of its links between named classes, only the one
 * from a phenotype to its quality is asserted.
 */
function readSnapshot(result) {
  const quads = graphTexts(result).flatMap((text) => new Parser({ baseIRI: BASE }).parse(text));
  const tripleOf = ({ subject, predicate, object }) => [subject.id, predicate.id, object.id];
  const all = quads.map(tripleOf);
  const asserted = all.filter(
    (triple, at) => !isLink(triple) || quads[at].graph.id !== `${BASE}graph/inferred`,
  );
  for (const [s, p, o] of all) {
    if (p === 'http://purl.org/phenoscape/vocab.owl#quality_term') asserted.push([s, SUBCLASS, o]);
  }
  return { all, asserted };
}

/** The reflexive and transitive closure of `links` over `classes`, each pair as "sub sup". */
function closure(classes, links) {
  const parents = new Map();
  for (const [sub, sup] of links) parents.set(sub, [...(parents.get(sub) ?? []), sup]);
  const pairs = new Set();
  for (const sub of classes) {
    const above = new Set([sub]);
    for (const sup of above) for (const parent of parents.get(sup) ?? []) above.add(parent);
    for (const sup of above) if (classes.has(sup) || sup === NOTHING) pairs.add(`${sub} ${sup}`);
  }
  return pairs;
}

describe("the reasoner against Konclude, on TAO, PATO and the corpus's post-compositions", () => {
  let classes, ours, konclude, byIsA, counts;

  before(async () => {
    const sources = SOURCES.map((source) => join(TELEOST, source));
    const folder = folderWith({ 'kb.yaml': JSON.stringify({ sources }) });
    const result = await build(folder, { out: folderWith() });
    const { all, asserted } = readSnapshot(result);
    const axioms = elAxioms(asserted);
    const declared = axioms.flatMap(
      (axiom) => /^Declaration\(Class\(<(.*)>/.exec(axiom)?.[1] ?? [],
    );

    counts = result.manifest.counts;
    classes = new Set(declared.filter((iri) => !iri.startsWith(STAND_IN) && !iri.startsWith(OWL)));
    konclude = closure(classes, classify(axioms));
    byIsA = closure(classes, linksIn(asserted));
    // Ours is taken as written, unclosed. A taxon that no ontology defines is only a kind of itself.
    const written = linksIn(all).filter(([sub, sup]) => classes.has(sub) || sub !== sup);
    ours = new Set(written.map((link) => link.join(' ')));
  });

  it('finds every subclass relation that Konclude finds', () => {
    assert.deepEqual(missingFrom(ours, konclude), []);
  });

  it('finds none that Konclude does not', () => {
    assert.deepEqual(missingFrom(konclude, ours), []);
  });

  it('compares every term, post-composition and phenotype', () => {
    assert.equal([...classes].filter(isComposition).length, counts.postCompositions);
    assert.ok(counts.postCompositions > 1000, `only ${counts.postCompositions} post-compositions`);
    assert.ok(classes.size >= counts.terms + counts.postCompositions + counts.phenotypes);
  });

  it('compares many relations that is_a links alone do not give', () => {
    const reasoned = missingFrom(byIsA, konclude);
    const classified = reasoned.filter((pair) => isComposition(pair.split(' ')[1]));
    assert.ok(reasoned.length > 5000, `only ${reasoned.length} relations need a reasoner`);
    assert.ok(classified.length > 1000, `only ${classified.length} lead to a post-composition`);
  });
});

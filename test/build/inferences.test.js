import assert from 'node:assert/strict';
import { Inferences } from '#dist/build/reason/inferences.js';
import { Dataset } from '#dist/rdf/dataset.js';
import { Graph } from '#dist/rdf/graph.js';
import { rdfs } from '#dist/rdf/vocabulary.js';
import { built } from '../support/built.js';
import { nexml, obo } from '../support/sources.js';

const PART_OF = 'obo:BFO_0000050';
const DEVELOPS_FROM = 'obo:RO_0002202';
const INHERES_IN = 'obo:RO_0000052';
const INHERES_IN_PART_OF = 'obo:RO_0002314';

const stanza = (type, lines) => `[${type}]\nid: ${lines.join('\n')}`;
const typedef = (...lines) => stanza('Typedef', lines);
const instance = (...lines) => stanza('Instance', lines);
const term = (id, ...lines) => [`X:${id}`, `name: ${id}`, ...lines];
const terms = (...ids) => ids.map((id) => term(id));

const ANATOMY = [
  ...terms('organ', 'body', 'bud', 'ray', 'shape'),
  term('fin', 'is_a: X:organ', 'relationship: part_of X:body', 'relationship: develops_from X:bud'),
  term('anal', 'is_a: X:fin'),
  term('finray', 'intersection_of: X:ray', 'intersection_of: part_of X:fin'),
  term('spine', 'is_a: X:ray', 'relationship: part_of X:anal'),
  term('round', 'is_a: X:shape'),
  term('circular', 'is_a: X:round'),
];

/** Builds these stanzas, and a study with a state for each of `states`. */
async function knowledge(stanzas, { states, materialise } = {}) {
  const files = { 'in/x.obo': obo(stanzas, 'ontology: x'), 'kb.yaml': 'sources: [in]\n' };
  if (materialise) files['kb.yaml'] += `materialise: [${materialise}]\n`;
  if (states) {
    files['in/t.obo'] = obo([['T:1', 'name: Danio']]);
    files['in/s.xml'] = nexml({ characters: [{ states }], otus: [{ taxon: 'T:1', row: '0' }] });
  }
  const kb = await built(files);
  const labels = (subject, predicate, object) =>
    kb.select('?label', `${subject} ${predicate} ${object} . ?found rdfs:label ?label`);
  const labelled = (label) => `[ rdfs:label "${label}" ]`;
  return {
    ...kb,
    objects: (id, predicate) => kb.select('?o', `obo:X_${id} ${predicate} ?o FILTER isIRI(?o)`),
    from: (label, predicate) => labels(labelled(label), predicate, '?found'),
    to: (label, predicate) => labels('?found', predicate, labelled(label)),
  };
}

describe('inferences in a built knowledge base', () => {
  describe('from an ontology', () => {
    let kb;
    before(async () => (kb = await knowledge(ANATOMY)));

    it('writes every superclass, the class itself included and owl:Thing left out', () => {
      assert.deepEqual(kb.objects('anal', 'rdfs:subClassOf'), ['X:anal', 'X:fin', 'X:organ']);
      assert.deepEqual(kb.objects('body', 'rdfs:subClassOf'), ['X:body']);
    });

    it('writes part_of in full, and not reflexively', () => {
      assert.deepEqual(kb.objects('spine', PART_OF), ['X:anal', 'X:body', 'X:fin', 'X:organ']);
      assert.deepEqual(kb.objects('organ', PART_OF), []);
    });

    it('passes develops_from down is_a, and not to parts', () => {
      assert.deepEqual(kb.to('bud', DEVELOPS_FROM), ['anal', 'fin']);
    });

    it('reads intersection_of in both directions', () => {
      assert.deepEqual(kb.objects('finray', 'rdfs:subClassOf'), ['X:finray', 'X:ray']);
      assert.deepEqual(kb.to('finray', 'rdfs:subClassOf'), ['finray', 'spine']);
    });

    it('does not repeat a stated triple in the graph of inferences', () => {
      const graphs = (sup) => kb.select('?g', `GRAPH ?g { obo:X_anal rdfs:subClassOf ${sup} }`);
      assert.equal(graphs('obo:X_fin').length, 1);
      assert.equal(graphs('obo:X_organ').length, 1);
      assert.notDeepEqual(graphs('obo:X_fin'), graphs('obo:X_organ'));
    });

    it('finds nothing unusable or unsatisfiable', () => {
      const { ignoredAxioms, unsatisfiableClasses } = kb.manifest.counts;
      assert.deepEqual([ignoredAxioms, unsatisfiableClasses], [0, 0]);
    });
  });

  describe('from each kind of clause', () => {
    it('reads equivalent_to both ways, and union_of from the members up', async () => {
      const kb = await knowledge([
        ...terms('a', 'b'),
        term('same', 'equivalent_to: X:a'),
        term('either', 'union_of: X:a', 'union_of: X:b'),
      ]);
      assert.deepEqual(kb.objects('a', 'rdfs:subClassOf'), ['X:a', 'X:either', 'X:same']);
      assert.deepEqual(kb.objects('either', 'rdfs:subClassOf'), ['X:either']);
    });

    it('applies a conditional clause only to what meets the condition', async () => {
      const kb = await knowledge([
        ...terms('fin', 'rod'),
        term('ray', 'is_a: X:rod {gci_relation="part_of", gci_filler="X:fin"}'),
        term('spine', 'is_a: X:ray', 'relationship: part_of X:fin'),
      ]);
      assert.deepEqual(kb.to('rod', 'rdfs:subClassOf'), ['rod', 'spine']);
    });

    it('reads sub-properties, chains, domains and ranges', async () => {
      const stanzas = [
        ...terms('c', 'source', 'target'),
        term('a', 'relationship: R:1 X:b'),
        term('b', 'relationship: part_of X:c'),
        typedef('R:1', 'is_a: R:2', 'domain: X:source', 'range: X:target'),
        typedef('R:2', 'transitive_over: part_of'),
      ];
      const kb = await knowledge(stanzas, { materialise: 'is_a, part_of, R:2' });
      assert.deepEqual(kb.objects('a', 'obo:R_2'), ['X:b', 'X:c', 'X:target']);
      assert.deepEqual(kb.objects('a', 'rdfs:subClassOf'), ['X:a', 'X:source']);
      assert.deepEqual(kb.objects('b', 'rdfs:subClassOf'), ['X:b']);
    });

    it('reasons over a class whose id is also that of a metadata tag', async () => {
      const kb = await knowledge([
        term('a'),
        term('b', 'is_a: X:a'),
        term('c', 'is_a: X:b'),
        typedef('X:b', 'is_metadata_tag: true'),
      ]);
      assert.deepEqual(kb.objects('c', 'rdfs:subClassOf'), ['X:a', 'X:b', 'X:c']);
    });

    it('puts the members of a union of relations below it, with or without a Typedef', async () => {
      const stanzas = [
        ...terms('b', 'c'),
        term('a', 'relationship: R:1 X:b', 'relationship: R:2 X:c'),
        typedef('R:1'),
        typedef('R:3', 'union_of: R:1', 'union_of: R:2'),
      ];
      const kb = await knowledge(stanzas, { materialise: 'is_a, part_of, R:3' });
      assert.deepEqual(kb.objects('a', 'obo:R_3'), ['X:b', 'X:c']);
    });
  });

  describe('from post-compositions', () => {
    let kb;
    before(async () => {
      const states = [
        { e: ['X:ray', 'OBO_REL:part_of', 'X:anal'], q: 'X:round' },
        { e: ['X:ray', 'BFO:0000050', 'X:body'], q: 'X:round' },
        { e: 'X:fin', q: ['X:shape', 'PHENOSCAPE:complement_of', 'X:round'] },
      ];
      kb = await knowledge(ANATOMY, { states });
    });

    it('puts one below terms and other post-compositions', () => {
      const expected = ['finray', 'ray', 'ray of anal', 'ray of body'];
      assert.deepEqual(kb.from('ray of anal', 'rdfs:subClassOf'), expected);
    });

    it('puts the terms that meet its definition below it', () => {
      assert.deepEqual(kb.to('ray of anal', 'rdfs:subClassOf'), ['ray of anal', 'spine']);
    });

    it('gives it the edges of its definition, in full', () => {
      assert.deepEqual(kb.from('ray of anal', PART_OF), ['anal', 'body', 'fin', 'organ']);
    });

    it('never makes complement_of X, or a phenotype of it, a kind of X', () => {
      const expected = ['fin, shape (not round)', 'shape', 'shape (not round)'];
      assert.deepEqual(kb.from('fin, shape (not round)', 'rdfs:subClassOf'), expected);
      assert.deepEqual(kb.from('shape (not round)', 'rdfs:subClassOf'), expected.slice(1));
    });

    it('does not even when the genus is a kind of X', async () => {
      const states = [{ e: 'X:fin', q: ['X:circular', 'PHENOSCAPE:complement_of', 'X:round'] }];
      const odd = await knowledge(ANATOMY, { states });
      assert.deepEqual(odd.to('round', 'rdfs:subClassOf'), ['circular', 'round']);
      assert.equal(odd.manifest.counts.unsatisfiableClasses, 2);
    });
  });

  describe('the materialise setting', () => {
    const states = [{ e: 'X:spine', q: 'X:round' }];

    it('gives inheres_in_part_of when it is listed', async () => {
      const kb = await knowledge(ANATOMY, {
        states,
        materialise: 'is_a, part_of, inheres_in_part_of',
      });
      assert.deepEqual(kb.from('spine, round', INHERES_IN_PART_OF), [
        'anal',
        'body',
        'fin',
        'organ',
      ]);
    });

    it('gives a relation that is not listed only its stated edges', async () => {
      const kb = await knowledge(ANATOMY, { states, materialise: 'is_a, part_of' });
      assert.deepEqual(kb.from('spine, round', INHERES_IN), ['spine']);
      assert.deepEqual(kb.from('spine, round', INHERES_IN_PART_OF), []);
      assert.deepEqual(kb.to('bud', DEVELOPS_FROM), ['fin']);
    });

    it('still classifies by a relation that is not listed', async () => {
      const budded = term(
        'budded',
        'intersection_of: X:organ',
        'intersection_of: develops_from X:bud',
      );
      const kb = await knowledge([...ANATOMY, budded], { materialise: 'is_a, part_of' });
      assert.deepEqual(kb.to('budded', 'rdfs:subClassOf'), ['anal', 'budded', 'fin']);
    });
  });

  describe('unsatisfiable classes', () => {
    it('are logged, counted and kept below owl:Nothing', async () => {
      const kb = await knowledge([
        ...terms('muscle', 'fin'),
        term('bone', 'disjoint_from: X:muscle'),
        term('odd', 'is_a: X:bone', 'is_a: X:muscle'),
        term('tip', 'relationship: part_of X:odd'),
      ]);
      const logged = kb.problems
        .filter(({ kind }) => kind === 'unsatisfiable-class')
        .map(({ file, message }) => `${file} ${/X:\w+/.exec(message)}`);
      assert.deepEqual(logged, ['in/x.obo X:odd', 'in/x.obo X:tip']);
      assert.equal(kb.manifest.counts.unsatisfiableClasses, 2);
      assert.deepEqual(kb.select('?c', '?c rdfs:subClassOf owl:Nothing'), ['X:odd', 'X:tip']);
      assert.deepEqual(kb.from('odd', 'rdfs:subClassOf'), ['bone', 'muscle', 'odd']);
    });
  });

  describe('instances', () => {
    const relations = [
      typedef('R:has', 'inverse_of: part_of'),
      typedef('R:near', 'is_symmetric: true'),
    ];
    const materialise = 'is_a, part_of, R:has, R:near';

    it('get inverse and symmetric edges, which classes do not', async () => {
      const stanzas = [
        ...relations,
        ...terms('fin', 'scale'),
        term('ray', 'relationship: part_of X:fin', 'relationship: R:near X:scale'),
        instance(
          'X:i',
          'instance_of: X:ray',
          'relationship: part_of X:j',
          'relationship: R:near X:j',
        ),
        instance('X:j', 'instance_of: X:fin'),
      ];
      const kb = await knowledge(stanzas, { materialise });
      assert.deepEqual(kb.select('?s ?o', '?s obo:R_has ?o'), ['X:j X:i']);
      assert.deepEqual(kb.select('?s ?o', '?s obo:R_near ?o'), [
        'X:i X:j',
        'X:j X:i',
        'X:ray X:scale',
      ]);
    });

    it('get types, by definitions too, and no superclasses', async () => {
      const kb = await knowledge([
        ...ANATOMY,
        instance('X:i', 'instance_of: X:ray', 'relationship: part_of X:j'),
        instance('X:j', 'instance_of: X:anal'),
      ]);
      assert.deepEqual(kb.select('?s', '?s a obo:X_finray'), ['X:i']);
      assert.deepEqual(kb.select('?s', '?s a obo:X_organ'), ['X:j']);
      assert.deepEqual(kb.select('?s', '?s a owl:NamedIndividual ; rdfs:subClassOf ?o'), []);
    });

    it('stay apart from a class that has the same id', async () => {
      const kb = await knowledge([
        ...terms('rank', 'animal'),
        term('fish', 'is_a: X:animal'),
        term('carp', 'is_a: X:fish'),
        instance('X:fish', 'instance_of: X:rank'),
      ]);
      assert.deepEqual(kb.objects('carp', 'rdfs:subClassOf'), ['X:animal', 'X:carp', 'X:fish']);
      assert.deepEqual(kb.select('?s', '?s a obo:X_rank'), ['X:fish']);
      assert.deepEqual(kb.select('?s', '?s a obo:X_animal'), []);
    });

    it('do not turn round the edge of a class that names them', async () => {
      const stanzas = [
        ...relations,
        typedef('R:shares', 'holds_over_chain: part_of R:has'),
        term('a', 'relationship: part_of X:i'),
        term('b', 'relationship: part_of X:i'),
        instance('X:i'),
      ];
      const kb = await knowledge(stanzas, { materialise: `${materialise}, R:shares` });
      assert.deepEqual(kb.objects('a', PART_OF), ['X:i']);
      assert.deepEqual(kb.objects('a', 'obo:R_shares'), []);
    });
  });

  describe('axioms beyond the rules', () => {
    const cases = {
      'a universal restriction': term('x', 'relationship: part_of X:a {all_only="true"}'),
      'a cardinality': term('x', 'relationship: part_of X:a {cardinality="2"}'),
      'the downward half of a union': term('x', 'union_of: X:a', 'union_of: X:b'),
      'a reflexive relation': typedef('R:1', 'is_reflexive: true'),
      'a functional relation': typedef('R:1', 'is_functional: true'),
      'disjoint relations': typedef('R:1', 'disjoint_from: part_of'),
      'an edge from an instance to a class': instance('X:i', 'relationship: part_of X:a'),
    };
    for (const [name, unusable] of Object.entries(cases)) {
      it(`counts ${name}`, async () => {
        const kb = await knowledge([...terms('a', 'b'), unusable]);
        assert.equal(kb.manifest.counts.ignoredAxioms, 1);
      });
    }

    it('draws what it can from a definition, and classifies nothing by a part of it', async () => {
      const kb = await knowledge([
        ...terms('ray', 'fin'),
        term('spine', 'is_a: X:ray', 'relationship: part_of X:fin'),
        term('x', 'intersection_of: X:ray', 'intersection_of: part_of X:fin {cardinality="2"}'),
      ]);
      assert.deepEqual(kb.objects('x', 'rdfs:subClassOf'), ['X:ray', 'X:x']);
      assert.deepEqual(kb.objects('x', PART_OF), ['X:fin']);
      assert.deepEqual(kb.to('x', 'rdfs:subClassOf'), ['x']);
    });
  });
});

describe('Inferences', () => {
  it('takes an IRI that no axiom mentions for a class of its own, and is not changed by it', () => {
    const graph = new Graph('urn:graph');
    graph.add(graph.some('urn:r', 'urn:b'), rdfs.subClassOf, 'urn:c');
    graph.add('urn:a', rdfs.subClassOf, graph.some('urn:r', 'urn:b'));
    const inferences = new Inferences(new Dataset([graph]), [], []);
    assert.deepEqual(inferences.superclasses('urn:new'), ['urn:new']);
    assert.deepEqual(inferences.superclasses('urn:a').sort(), ['urn:a', 'urn:c']);
  });
});

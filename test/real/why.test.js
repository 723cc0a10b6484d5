import assert from 'node:assert/strict';
import { Entailments, NEEDS } from './oracle-entailments.js';
import { cellValue } from './oracle-evolution.js';
import { oracleId, spelled } from './oracle-facts.js';
import { distances, fewestSteps } from './oracle-paths.js';
import { distinct, grouped, oracle, sample, site, tidy } from './teleost.js';

const PREFIXES = `
  PREFIX pk: <vocab#>
  PREFIX ps: <http://purl.org/phenoscape/vocab.owl#>
  PREFIX obo: <http://purl.obolibrary.org/obo/>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>`;
const OBO = 'http://purl.obolibrary.org/obo/';
const TAXON = 'http://example.org/taxon/';
const COMPLEMENT = 'PHENOSCAPE:complement_of';
const RELATIONS = {
  'http://www.w3.org/2000/01/rdf-schema#subClassOf': 'is_a',
  [`${OBO}BFO_0000050`]: 'part_of',
  [`${OBO}RO_0002202`]: 'develops_from',
};

/** The kinds of subject, each with the pattern of its ids and the relations that it has. */
const SUBJECTS = [
  ['teleost structures', /^(TAO|VSAO|CL):\d+$/, NEEDS],
  ['zebrafish structures', /^ZFA:\d+$/, NEEDS],
  ['post-compositions', /\^/, NEEDS],
  ['qualities and regions', /^(PATO|BSPO):\d+$/, ['is_a']],
  ['phenotypes', /^PHENOTYPE:/, ['is_a']],
  ['taxa', /^(TTO|VTO|TAXON):/, ['is_a']],
];

const why = (question) => site.json(`why?${new URLSearchParams(question)}`);
const edgeKey = ({ subject, relation, target }) => `${subject} ${relation} ${target}`;
const linkIn = ({ relation, target }) => [spelled(relation.id), oracleId(target.id)];

/** A step as the oracle writes a fact. */
function factIn(step) {
  const fact = { kind: step.kind, ontology: step.ontology?.id };
  if (step.kind === 'chain') {
    const relations = step.relations.map(({ id }) => spelled(id));
    return { ...fact, relations, implied: spelled(step.relation.id) };
  }
  if (step.kind === 'axiom') {
    // An axiom has only its text. Domains are the only ones that bear on these edges.
    const named = ({ relation, domain }) =>
      domain &&
      step.text === `${relation} has the domain ${oracle.ontologies.terms.get(domain).name}`;
    const { relation, domain } = oracle.facts.find(named) ?? {};
    return { ...fact, relation, domain };
  }
  const links = step.target ? [linkIn(step)] : step.intersection_of.map(linkIn);
  return { ...fact, subject: oracleId(step.subject.id), links };
}

/** A step has a complement only in its text and in the id of its subject. */
function factKey({ kind, ontology, links = [], relations, implied, relation, domain }) {
  const listed = distinct(links.filter(([link]) => link !== COMPLEMENT).map(String));
  return JSON.stringify([kind, ontology, listed, relations, implied, relation, domain]);
}

describe('the reasons in the teleost knowledge base', () => {
  /** By IRI: the ids of the post-compositions and phenotypes, whose IRIs are hashes. */
  const minted = new Map();
  const idOf = (iri) =>
    minted.get(iri) ??
    iri
      .replace(TAXON, 'TAXON:')
      .replace(OBO, '')
      .replace(/^([A-Z]+)_/, '$1:');
  const iris = new Map();
  const iriOf = (id) =>
    iris.get(id) ??
    (id.startsWith('TAXON:') ? id.replace('TAXON:', TAXON) : OBO + id.replace(':', '_'));
  let factsOf, edges;

  const linksOf = (id) => (factsOf.get(id) ?? []).flatMap(({ links }) => links);

  /** A phenotype is a fact if some source has its entity with its quality. */
  async function phenotypeFacts() {
    const rows = await site.select(`${PREFIXES}
      SELECT * { ?iri a pk:Phenotype ; ps:entity_term ?entity ; ps:quality_term ?quality }`);
    for (const { iri } of rows) minted.set(iri, `PHENOTYPE:${iri.split('/').at(-1)}`);
    const states = new Set(oracle.scores.map(({ state }) => state));
    const stated = new Set(
      [...[...states].flatMap(({ phenotypes }) => phenotypes), ...oracle.observations].map(
        ({ entity, quality }) => `${entity} ${quality}`,
      ),
    );
    return rows
      .filter(({ entity, quality }) => stated.has(`${idOf(entity)} ${idOf(quality)}`))
      .map(({ iri, quality }) => ({
        kind: 'phenotype',
        subject: idOf(iri),
        links: [['is_a', idOf(quality)]],
      }));
  }

  async function inferredEdges(subjects) {
    const rows = await site.select(`${PREFIXES}
      SELECT * {
        VALUES ?subject { ${subjects.map((id) => `<${iriOf(id)}>`).join(' ')} }
        GRAPH <graph/inferred> { ?subject ?relation ?target }
        FILTER (isIRI(?target) && ?target != ?subject)
      }`);
    return rows
      .filter(({ relation }) => relation in RELATIONS)
      .map(({ subject, relation, target }) => ({
        subject: idOf(subject),
        relation: RELATIONS[relation],
        target: idOf(target),
      }));
  }

  before(async () => {
    const compositions = await site.select(
      `${PREFIXES} SELECT * { ?iri a pk:PostComposition ; pk:id ?id }`,
    );
    for (const { iri, id } of compositions) minted.set(iri, oracleId(id));
    const phenotypes = await phenotypeFacts();
    for (const [iri, id] of minted) iris.set(id, iri);
    factsOf = grouped([...oracle.facts, ...phenotypes], ({ subject }) => subject);
    // The facts about relations are those with no subject.
    const ids = [...factsOf.keys()].filter(Boolean);
    edges = new Map();
    for (const [name, pattern] of SUBJECTS) {
      const subjects = sample(
        ids.filter((id) => pattern.test(id)),
        150,
        'subjects',
      );
      edges.set(name, await inferredEdges(subjects));
    }
  });

  const ask = ({ subject, relation, target }) =>
    why({ subject: iriOf(subject), relation, target: iriOf(target) });

  /** Checks that the sources state each step, that they give the answer, and that none is idle. */
  function assertProof(steps, gives, question) {
    const facts = steps.map((step) => {
      const claimed = factIn(step);
      const fact = factsOf.get(claimed.subject)?.find((it) => factKey(it) === factKey(claimed));
      assert.ok(fact, `${question}: no source has ${step.text}`);
      return fact;
    });
    assert.ok(gives(new Entailments(facts)), `${question}: the steps do not give it`);
    for (const { text } of steps) {
      const others = facts.filter((_, index) => steps[index].text !== text);
      assert.ok(!gives(new Entailments(others)), `${question}: it holds without ${text}`);
    }
  }

  async function assertExplained(edge) {
    const { holds, steps } = await ask(edge);
    const { subject, relation, target } = edge;
    const question = edgeKey(edge);
    assert.ok(holds, question);
    assertProof(steps, (known) => known.targets(subject, relation).has(target), question);
    const fewest = fewestSteps(edge, linksOf);
    assert.ok(steps.length <= fewest, `${question}: ${steps.length} steps, but ${fewest} will do`);
    return steps;
  }

  for (const [name, , relations] of SUBJECTS) {
    for (const relation of relations) {
      it(`prove the ${relation} edges of ${name}`, async () => {
        const found = edges.get(name).filter((edge) => edge.relation === relation);
        assert.ok(found.length >= 25);
        for (const edge of sample(found, 25, 'edges', edgeKey)) await assertExplained(edge);
      });
    }
  }

  it('prove the edges that stated links alone do not give', async () => {
    const kinds = [];
    for (const found of edges.values()) {
      const classified = sample(found, 1500, 'classified', edgeKey).filter(
        (edge) => fewestSteps(edge, linksOf) === Infinity,
      );
      for (const edge of classified.slice(0, 25))
        kinds.push(...(await assertExplained(edge)).map(({ kind }) => kind));
    }
    for (const kind of ['bridge', 'chain', 'composition', 'definition', 'link'])
      assert.ok(kinds.includes(kind), kind);
  });

  it('prove edges that rest on a sub-relation, a domain and a complement', async () => {
    for (const [kind, subject, relation, target] of [
      ['chain', 'CL:0000137', 'part_of', 'CARO:0000040'],
      ['composition', `PATO:0000025^${COMPLEMENT}(PATO:0001448)`, 'is_a', 'PATO:0000141'],
      [
        'axiom',
        'PATO:0000070^increased_in_magnitude_relative_to(TAO:0002000)',
        'is_a',
        'PATO:0000001',
      ],
    ]) {
      const steps = await assertExplained({ subject, relation, target });
      assert.ok(
        steps.some((step) => step.kind === kind),
        kind,
      );
    }
  });

  it('are none for an edge that is reversed, or of another relation, or to a stranger', async () => {
    const entailed = ({ subject, relation, target }) =>
      oracle.entailments.targets(subject, relation).has(target);
    for (const [name, found] of edges) {
      if (name === 'phenotypes') continue;
      const chosen = sample(found, 12, 'non-edges', edgeKey);
      const nearMisses = chosen.flatMap((edge, index) => [
        { ...edge, subject: edge.target, target: edge.subject },
        { ...edge, relation: NEEDS.at(NEEDS.indexOf(edge.relation) - 1) },
        { ...edge, target: chosen.at(index - 1).subject },
      ]);
      const nonEdges = nearMisses.filter((edge) => !entailed(edge));
      assert.ok(nonEdges.length >= 25);
      for (const edge of nonEdges) {
        const { holds, steps } = await ask(edge);
        assert.deepEqual({ holds, steps }, { holds: false, steps: [] }, edgeKey(edge));
      }
    }
  });

  describe('for a cell of the matrix', () => {
    let columns;
    before(() => {
      const { presence } = oracle;
      const structures = [
        ...sample(presence.variable(), 100, 'columns'),
        ...sample(presence.present(), 30, 'columns'),
      ];
      columns = distinct(structures).map((entity) => [entity, presence.column(entity)]);
    });

    /** A few from each column, so that the structures which all taxa have do not crowd it. */
    function cellsWith(value) {
      const cells = columns.flatMap(([entity, column]) => {
        const taxa = [...column.keys()].filter((taxon) => cellValue(column.get(taxon)) === value);
        return sample(taxa, 4, entity).map((taxon) => ({ taxon, entity, cell: column.get(taxon) }));
      });
      return sample(cells, 100, 'cells', ({ taxon, entity }) => `${taxon} ${entity}`);
    }

    const statementKey = ({ subject, pub, character, state, entity, quality, related }) =>
      [
        subject,
        pub,
        character.number,
        tidy(character.label),
        tidy(state.label),
        entity,
        quality,
        related,
      ].join('|');

    const statementIn = (step) => ({
      subject: step.taxon.id,
      pub: step.publication_id,
      character: { number: step.character_number, label: step.character_text },
      state: { label: step.state_text },
      entity: oracleId(step.entity.id),
      quality: oracleId(step.quality.id),
      related: step.related_entity && oracleId(step.related_entity.id),
    });

    function assertChain([first, ...rest], { structure, value, statements }, question) {
      assert.equal(first?.kind, 'state', question);
      const statement = statementIn(first);
      assert.ok(
        statements.map(statementKey).includes(statementKey(statement)),
        `${question}: no cell gives it by ${statementKey(statement)}`,
      );
      const ends = (entity) => (value === '1' ? [entity, structure] : [structure, entity]);
      const [needing, needed] = ends(statement.entity);
      assertProof(rest, (known) => known.needs(needing).has(needed), question);
      for (const [from, to] of distinct(statements.map(({ entity }) => entity)).map(ends)) {
        const length = distances(from, linksOf).get(to) ?? Infinity;
        assert.ok(rest.length <= length, `${question}: ${from} needs ${to} in ${length} links`);
      }
    }

    for (const expected of ['0', '1', '0&1']) {
      it(`prove the value ${expected} from a state of the taxon`, async () => {
        const cells = cellsWith(expected);
        assert.equal(cells.length, 100);
        for (const { taxon, entity, cell } of cells) {
          const answer = await why({ taxon, entity });
          assert.deepEqual([answer.holds, answer.value], [true, expected], `${taxon} ${entity}`);
          const chains = grouped(answer.steps, ({ implies }) => implies);
          assert.equal(cellValue(chains), expected, `${taxon} ${entity}`);
          for (const [value, statements] of cell) {
            const claim = { structure: entity, value, statements };
            assertChain(chains.get(value), claim, `${taxon} ${entity} ${value}`);
          }
        }
      });
    }

    it('are none if it is empty', async () => {
      const scored = distinct(oracle.scores.map(({ subject }) => subject));
      const taxa = sample(scored, 50, 'empty');
      const cells = columns.flatMap(([entity, column]) =>
        taxa.filter((taxon) => !column.has(taxon)).map((taxon) => ({ taxon, entity })),
      );
      assert.ok(cells.length >= 100);
      for (const cell of sample(cells, 100, 'empty', JSON.stringify)) {
        const { holds, value, steps } = await why(cell);
        assert.deepEqual([holds, value, steps], [false, undefined, []], JSON.stringify(cell));
      }
    });
  });
});

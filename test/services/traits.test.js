// The expected answers are worked out by eye from the sources in test/support/traits.js.
import assert from 'node:assert/strict';
import { parse } from 'csv-parse/sync';
import { ids } from '../support/lookup.js';
import { served } from '../support/served.js';
import { ABSENT, TRAITS } from '../support/traits.js';

const names = (terms) => terms.map(({ name }) => name).join('+');

describe('traits', () => {
  const site = served(TRAITS);
  const table = async (path) => parse(await site.text(path), { columns: true });

  describe('/changes', () => {
    const lines = async (filters) =>
      (await site.json(`changes?${filters}`)).changes.map(
        ({ taxon, entity, character_text: text, sides }) =>
          `${taxon.name}, ${entity?.name ?? text}: ${sides
            .map(
              (side) =>
                `${side.value ?? side.state_text} ${names(side.taxa)} ${ids(side.publications)}`,
            )
            .sort()
            .join(' | ')}`,
      );

    it("finds where a study's character changes, and no change where the children share a state", async () => {
      assert.deepEqual(await lines('kind=character'), [
        'fishes, Scales: state 0 cyprinids P:1 | state 1 catfishes P:1',
        'fishes, Fin: state 0 cyprinids P:1 | state 1 catfishes P:1',
        'fishes, Barbel: state 0 fishes P:1 | state 1 cyprinids P:1',
        'fishes, Eye: state 0 fishes P:1 | state 1 cyprinids P:1',
      ]);
    });

    it('joins studies for presence and absence', async () => {
      assert.deepEqual(await lines('entity=A:scale&kind=presence'), [
        'fishes, scale: 0 catfishes P:1,P:2 | 1 cyprinids P:1,P:2',
      ]);
    });

    it('filters by entity, parts and taxon, and pages', async () => {
      const total = async (filters) => (await site.json(`changes?${filters}`)).total;
      assert.equal(await total('entity=A:head'), 0);
      assert.equal(await total('entity=A:head&parts=true'), 4);
      assert.equal(await total('entity=Z:scale'), 2);
      assert.equal(await total('taxon=T:catfish'), 0);
      assert.deepEqual(await lines('offset=2&limit=3'), (await lines('')).slice(2, 5));
    });

    it('makes a corpus of the variation profiles, and a query of one', async () => {
      const found = await site.json('analyze/phenotypes?subject=ZDB-GENE-tiny&corpus=variation');
      assert.deepEqual([ids(found.matches), found.total], [['T:fish'], 1]);
      const profile = [
        'scale|present',
        'scale|absent',
        'fin|round',
        'fin|decreased size',
        'barbel|present',
        'barbel|absent',
        'eye|absent',
        'eye|round',
      ];
      const scores = async (query) =>
        (await site.json(`analyze/phenotypes?${query}`)).matches.map(
          ({ id, score }) => `${id} ${score.toFixed(8)}`,
        );
      assert.deepEqual(
        await scores('subject=T:fish&profile=variation'),
        await scores(`input_items=${profile}&corpus=genes`),
      );
    });
  });

  describe('/candidates', () => {
    const ranking = async (question) =>
      (await site.json(`candidates?${question}`)).genes.map(
        (gene) => `${gene.name} ${gene.match_type}`,
      );

    it('ranks the very phenotype, then what implies it, then lesser and related changes, and nothing vague', async () => {
      assert.deepEqual(await ranking(`entity=A:scale&quality=${ABSENT}`), [
        'busy same',
        'left same',
        'right same',
        'nokinds implies',
        'noplacode implies',
        'zebraonly implies',
        'noskin implies',
        'onekind lesser',
        'tiny lesser',
        'round related',
      ]);
    });

    it('gives falling scores, the same for either side of a bridge', async () => {
      const [one, other] = await Promise.all(
        ['A', 'Z'].map((prefix) =>
          site.json(`candidates?entity=${prefix}:scale&quality=${ABSENT}`),
        ),
      );
      const scores = one.genes.map(({ score }) => score);
      assert.deepEqual(
        scores,
        scores.toSorted((a, b) => b - a),
      );
      assert.deepEqual(other.genes, one.genes);
    });

    it('names the genotype, the phenotype and the paper', async () => {
      const [row] = await table(`candidates.csv?entity=A:scale&quality=${ABSENT}&limit=1`);
      assert.deepEqual(
        [row.name, row.genotype_name, row.phenotype_name, row.publication_id],
        ['busy', 'busy-/-', 'scale, absent', 'ZFIN:ZDB-PUB-1'],
      );
    });

    it('ranks for another quality', async () => {
      const [first, ...rest] = await ranking('entity=A:scale&quality=Q:round');
      assert.equal(first, 'round same');
      assert.ok(rest.length > 0 && rest.every((line) => line.endsWith(' related')));
      assert.deepEqual(await ranking('entity=A:fin&quality=Q:round'), ['busy lesser']);
    });

    it("asks by a clade's variation profile", async () => {
      const { genes } = await site.json('candidates?taxon=T:fish');
      assert.deepEqual(
        genes[0].evidence
          .filter((one) => one.match_type === 'same')
          .map((one) => one.phenotype.name)
          .sort(),
        ['fin, decreased size', 'scale, absent'],
      );
      assert.deepEqual(await ranking('taxon=T:fish&entity=A:fin'), ['busy same']);
      assert.equal((await ranking('taxon=T:ictalurus&profile=own'))[0], 'busy same');
    });

    it('says so when nothing fits', async () => {
      for (const [question, message] of [
        [`entity=A:barbel&quality=${ABSENT}`, /No mutant has this phenotype/],
        ['taxon=T:carp', /no variation profile/],
      ]) {
        const answer = await site.json(`candidates?${question}`);
        assert.deepEqual([answer.genes, answer.total], [[], 0]);
        assert.match(answer.message, message);
      }
      assert.equal((await site.refusal(400, `candidates?quality=${ABSENT}`)).parameter, 'entity');
    });
  });

  describe('/trait', () => {
    it('does not take the lack of one kind for the lack of all', async () => {
      const trait = await site.json('trait?entity=A:scale');
      assert.deepEqual(
        trait.taxa.map(({ taxon, value }) => `${taxon.name} ${value}`),
        ['Clarias 0', 'Cyprinus carpio 1', 'Ictalurus 0', 'minnow 1'],
      );
      assert.deepEqual(trait.lesser_absences, [
        { entity: { id: 'A:cycloid', name: 'cycloid scale' }, absent_count: 1 },
      ]);
      assert.deepEqual(
        trait.nodes
          .filter(({ level }) => level < 2)
          .map((node) => [
            node.taxon.name,
            node.absent_count,
            node.present_count,
            node.changes_here,
          ]),
        [
          ['fishes', 2, 2, true],
          ['catfishes', 2, 0, false],
          ['cyprinids', 0, 2, false],
        ],
      );
      assert.deepEqual(
        trait.papers.map((paper) => [paper.source.id, paper.absent_count, paper.present_count]),
        [
          ['P:1', 1, 1],
          ['P:2', 1, 1],
        ],
      );
    });

    it('sets a quality against the other states of its characters', async () => {
      const trait = await site.json('trait?entity=A:fin&quality=Q:round&taxon=T:catfish');
      assert.deepEqual(
        trait.taxa.map(({ value }) => value),
        ['0&1', '0'],
      );
    });
  });

  describe('/phenotypes', () => {
    const lines = async (filters) =>
      (await site.json(`phenotypes?shape=flat&${filters}`)).phenotypes.map(
        ({ subject, entity, quality, inherited_from: from, absence }) =>
          [subject.name, entity.name, quality.name, from?.name, absence]
            .filter(Boolean)
            .join(' / '),
      );

    it('says what each absence is of', async () => {
      assert.deepEqual(await lines('entity=A:scale&type=evo'), [
        'Clarias / scale / absent / structure',
        'Cyprinus carpio / scale / present',
        'Ictalurus / scale / absent / structure',
        'minnow / cycloid scale / absent / kind',
        'minnow / scale / round',
      ]);
      assert.deepEqual(await lines('entity=A:skin&parts=true&subject=T:clarias'), [
        'Clarias / scale / absent / part',
      ]);
      assert.deepEqual(await lines('entity=A:scale&subject=ZDB-GENE-busy'), [
        'busy / scale / absent / structure',
      ]);
      const { nodes } = await site.json(`phenotypes/tree?entity=A:scale&quality=${ABSENT}`);
      assert.deepEqual(
        nodes[0].marks.map((mark) => [mark.taxon_count, mark.partial_count]),
        [[3, 1]],
      );
    });

    it('lets an inherited presence or absence give way to a nearer statement of the opposite', async () => {
      const inherited = (subject) =>
        lines(`subject=${subject}&inherited=true&entity=A:head&parts=true`);
      assert.deepEqual(await inherited('T:carp'), [
        'Cyprinus carpio / barbel / absent / part',
        'Cyprinus carpio / eye / round / cyprinids',
      ]);
      assert.deepEqual(await inherited('T:clarias'), [
        'Clarias / barbel / present / fishes',
        'Clarias / eye / absent / fishes / part',
      ]);
    });

    it('counts the same without what gives way, in totals, groups and summaries', async () => {
      const filters = 'subject=T:carp&inherited=true';
      assert.equal((await site.json(`phenotypes?${filters}&shape=flat&limit=0`)).total, 4);
      assert.equal(
        (await site.json(`phenotypes?${filters}&group=root`)).subjects[0].phenotypes.length,
        4,
      );
      const { characters } = await site.json(
        `phenotypes/summary?${filters}&entity=A:barbel&examples=9`,
      );
      assert.deepEqual(
        characters.map(({ qualities }) => names(qualities.examples)),
        ['absent'],
      );
    });

    it('carries the publication, character and state on request, in every list of annotations', async () => {
      for (const path of [
        'phenotypes.csv?subject=T:clarias&entity=A:scale&sources=true',
        'phenotypes/anatomy/A:scale/taxa/PATO:0000462.csv?sources=true',
        'taxon/T:clarias/phenotypes.csv?sources=true&offset=2',
      ]) {
        const [row] = await table(path);
        assert.deepEqual(
          [row.sources_publication_id, row.sources_character_text, row.sources_state_text],
          ['P:2', 'Squamation', 'state 0'],
        );
      }
      const [row] = await table('phenotypes/summary/gene/ZDB-GENE-tiny.csv?sources=true');
      assert.deepEqual(
        [row.sources_publication_id, row.sources_genotype_name],
        ['ZFIN:ZDB-PUB-1', 'tiny-/-'],
      );
    });

    it("sorts a taxon's phenotypes into regions", async () => {
      const { phenotypes } = await site.json('taxon/T:carp?regions=true');
      assert.deepEqual(
        phenotypes.map(({ entity, region }) => `${entity.label}: ${region.label}`),
        ['barbel: head', 'fin: fin', 'scale: skin'],
      );
    });
  });

  describe('/matrix', () => {
    it('has one column for a term and the term bridged to it', async () => {
      for (const entity of ['A:scale', 'Z:scale']) {
        const { entities } = await site.json(`matrix?entity=${entity}&variable_only=false`);
        assert.deepEqual(ids(entities), ['A:ctenoid', 'A:cycloid', 'A:scale']);
      }
    });

    it('carries names, or a row for each state with its paper', async () => {
      const [named] = await table('matrix.csv?entity=A:scale&names=true');
      assert.deepEqual(named, { taxon: 'T:clarias', name: 'Clarias', 'scale [A:scale]': '0' });
      const [row] = await table('matrix.csv?entity=A:scale&sources=true');
      assert.deepEqual(
        [row.name, row.entity_name, row.value, row.publication_id, row.character_text],
        ['Clarias', 'scale', '0', 'P:2', 'Squamation'],
      );
    });
  });

  describe('across a bridge', () => {
    it('scores two terms as one', async () => {
      const { score } = await site.json(`compare/A:scale|${ABSENT}/Z:scale|${ABSENT}?corpus=genes`);
      assert.equal(score, 1);
    });

    it('gives a vague subsumer no weight, if asked', async () => {
      const score = async (more) =>
        (await site.json(`compare/A:eye|Q:round/A:fin|Q:round?corpus=genes&measure=resnik${more}`))
          .score;
      assert.ok((await score('')) > 0);
      assert.equal(await score('&vague=false'), 0);
    });

    it('suggests one, and still finds the other by its id', async () => {
      const found = async (text) => ids((await site.json(`search?type=term&text=${text}`)).results);
      assert.deepEqual(await found('scale'), [
        'A:scale',
        'Z:primordium',
        'Q:scaly',
        'A:ctenoid',
        'A:cycloid',
      ]);
      assert.deepEqual(await found('Z:scale'), ['Z:scale']);
    });
  });

  describe('/search', () => {
    for (const [text, label] of [
      ['scale loss', 'scale, absent'],
      ['Scales absent', 'scale, absent'],
      ['no scales', 'scale, absent'],
      ['scaleless', 'scale, absent'],
      ['loss of the fin rays', 'fin ray, absent'],
      ['teeth missing', 'tooth, absent'],
      ['small eyes', 'eye, decreased size'],
      ['scale', undefined],
      ['no such thing', undefined],
    ]) {
      it(`takes "${text}" for ${label ?? 'no trait'}`, async () => {
        const { traits } = await site.json(`search?text=${text}`);
        assert.deepEqual(
          traits.map((trait) => trait.label),
          label ? [label] : [],
        );
        if (label)
          assert.equal(
            (await site.json(traits[0].url.slice(site.base.length))).entity.name,
            label.split(',')[0],
          );
      });
    }

    it('matches words in any order and number', async () => {
      for (const [text, id] of [
        ['scales cycloid', 'A:cycloid'],
        ['rays', 'A:ray'],
        ['teeth', 'A:tooth'],
        ['carpio cypr', 'T:carp'],
      ])
        assert.equal((await site.json(`search?text=${text}`)).results[0].id, id, text);
    });

    it('suggests only qualities, or only entities', async () => {
      assert.deepEqual(ids((await site.json('search?text=scale&type=quality')).results), [
        'Q:scaly',
      ]);
      assert.ok(
        !ids((await site.json('search?text=scale&type=entity')).results).includes('Q:scaly'),
      );
    });
  });

  describe('a name', () => {
    it('works where an id does', async () => {
      assert.deepEqual(
        await site.json('phenotypes?entity=Scale&quality=absent&subject=catfishes'),
        await site.json(`phenotypes?entity=A:scale&quality=${ABSENT}&subject=T:catfish`),
      );
      assert.deepEqual(
        await site.json('analyze/phenotypes?input_items=cycloid scale|absent,fin'),
        await site.json(`analyze/phenotypes?input_items=A:cycloid|${ABSENT},A:fin`),
      );
    });

    it('lists its choices if several things have it', async () => {
      const { choices, detail } = await site.refusal(400, 'matrix?entity=disc');
      assert.deepEqual(ids(choices), ['A:disc1', 'A:disc2']);
      assert.match(detail, /A:disc1 .*Of the mouth.*A:disc2 .*Of the belly/);
      assert.match(
        await (
          await site.get('trait.html?entity=disc', {
            headers: { accept: 'text/html,application/xhtml+xml' },
          })
        ).text(),
        /href="\/trait.html\?entity=A%3Adisc2"/,
      );
    });
  });
});

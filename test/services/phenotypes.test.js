import assert from 'node:assert/strict';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';

const SCALE = 'FISH:0010';
const OPERCLE = 'FISH:0020';
const BARBEL = 'FISH:0030';
const ABSENT = 'PATO:0000462';
const SILURIFORMES = 'TAXA:0020';
const ICTALURUS = 'TAXA:0021';

/** A line for each subject. * marks one that is no leaf, and a phenotype that has an id is in brackets. */
function outline({ subjects }) {
  return subjects.map(({ name, leaf, phenotypes }) => {
    const shown = phenotypes.map(({ id, entity, quality, inherited_from: from }) => {
      const text = `${entity.name} ${quality.name}${from ? ` from ${from.name}` : ''}`;
      return id ? `[${text}]` : text;
    });
    return `${name}${leaf ? '' : '*'}: ${shown.join(', ')}`;
  });
}

// The expected answers are read from the two matrices in examples/demo/studies.
describe('/phenotypes', () => {
  const site = served(DEMO);
  const lines = async (parameters) => outline(await site.json(`phenotypes?${parameters}`));

  it('filters by entity and quality, with their kinds', async () => {
    assert.deepEqual(await lines(`entity=${SCALE}&quality=${ABSENT}&type=evo`), [
      'Corydoras aeneus: [scale absent]',
      'Cyprinus carpio: [scale absent]',
      'Danionella translucida: [lateral line scale absent], [scale absent]',
      'Gymnocharacinus bergii: [scale absent]',
      'Ictalurus punctatus: [lateral line scale absent], [scale absent]',
    ]);
  });

  it('filters by taxon, and marks a subject with results below it as no leaf', async () => {
    assert.deepEqual(await lines(`subject=${SILURIFORMES}&quality=PATO:0000467`), [
      'Corydoras aeneus: [eye present], [scute present]',
      'Ictalurus punctatus: [eye present]',
      'Siluriformes*: [barbel present]',
    ]);
    assert.deepEqual(await lines(`subject=${SILURIFORMES}&entity=${BARBEL}`), [
      'Siluriformes: [barbel present]',
    ]);
  });

  it('filters by publication, which must say that very thing of that very taxon', async () => {
    assert.deepEqual(await lines(`pub=http://example.org/study/2&entity=${SCALE}`), [
      'Ictalurus punctatus: [scale absent]',
    ]);
  });

  it('adds parts, even nested post-composed ones, only if asked', async () => {
    const filters = `subject=TAXA:0022&entity=${OPERCLE}`;
    assert.deepEqual(await lines(filters), ['Corydoras aeneus: [opercle triangular]']);
    assert.deepEqual(await lines(`${filters}&parts=true`), [
      'Corydoras aeneus: [margin of dorsal region of opercle serrated], [opercle triangular], [opercular spine length]',
    ]);
  });

  it('adds related entities only if asked', async () => {
    assert.deepEqual(await lines('entity=FISH:0021'), []);
    assert.deepEqual(await lines('entity=FISH:0021&related=true'), [
      'Ictalurus punctatus: [opercle fused with]',
    ]);
  });

  it('adds what higher taxa have only if asked, and says whose it is', async () => {
    assert.deepEqual(await lines(`subject=${ICTALURUS}&entity=${BARBEL}`), []);
    assert.deepEqual(await lines(`subject=${ICTALURUS}&quality=PATO:0000467&inherited=true`), [
      'Ictalurus punctatus: barbel present from Siluriformes, [eye present]',
    ]);
    assert.deepEqual(
      await lines(`subject=${ICTALURUS}&entity=${BARBEL}&inherited=true&group=root`),
      ['Ictalurus punctatus: barbel present from Siluriformes'],
    );
  });

  it('finds what only the reasoner knows to be a kind of the entity', async () => {
    assert.deepEqual(await lines('entity=FISH:0008&subject=TAXA:0011'), [
      'Danio rerio: [opercle circular]',
    ]);
  });

  it('does not take "not round" for round', async () => {
    assert.deepEqual(await lines('quality=PATO:0000411'), ['Danio rerio: [opercle circular]']);
    assert.deepEqual(await lines('quality=PATO:0000052&subject=TAXA:0031'), [
      'Astyanax mexicanus: [opercle shape (not circular)]',
    ]);
  });

  it('takes an alt_id, an obsolete term with a replacement, and a post-composition', async () => {
    assert.deepEqual(await lines('entity=FISH:0090'), await lines(`entity=${SCALE}`));
    assert.deepEqual(await lines('entity=FISH:0091&quality=PATO:0000462'), [
      'Astyanax mexicanus: [barbel absent]',
    ]);
    const id = encodeURIComponent(
      'FISH:0040^OBO_REL:part_of(FISH:0041^OBO_REL:part_of(FISH:0020))',
    );
    assert.deepEqual(await lines(`entity=${id}`), [
      'Corydoras aeneus: [margin of dorsal region of opercle serrated]',
    ]);
  });

  it('gives counts, measurements and related entities', async () => {
    const only = async (filters) => {
      const { id, entity, quality, ...rest } = (await site.json(`phenotypes?${filters}`))
        .subjects[0].phenotypes[0];
      assert.ok(id.startsWith('ANNOTATION:') && entity && quality);
      return rest;
    };
    assert.deepEqual(await only('subject=TAXA:0013&entity=FISH:0011'), { count: 36 });
    assert.deepEqual(await only('entity=FISH:0022'), {
      count: '',
      measurement: 2.5,
      unit: { id: 'UO:0000016', name: 'millimeter' },
    });
    assert.deepEqual(await only('quality=PATO:0000642'), {
      count: '',
      related_entity: { id: 'FISH:0021', name: 'subopercle' },
    });
  });

  it('answers no match with an empty list', async () => {
    assert.deepEqual(await site.json('phenotypes?subject=TAXA:0040'), { subjects: [], total: 0 });
    assert.deepEqual(await site.json('phenotypes?subject=TAXA:0040&group=root'), {
      subjects: [],
      unplaced: [],
      total: 0,
    });
    assert.deepEqual(await site.json('phenotypes?subject=TAXA:0001&type=devo&shape=flat'), {
      phenotypes: [],
      total: 0,
    });
  });

  describe('with group=root', () => {
    it('rolls distinct phenotypes up to the most recent common ancestor', async () => {
      assert.deepEqual(await lines(`entity=${SCALE}&quality=${ABSENT}&group=root`), [
        'Otophysi*: lateral line scale absent, scale absent',
      ]);
      assert.deepEqual(await lines('quality=PATO:0000411&group=root'), [
        'Danio rerio: [opercle circular]',
      ]);
    });

    it('gives an id only to what was asserted of that very taxon', async () => {
      assert.deepEqual(await lines(`subject=${SILURIFORMES}&quality=PATO:0000467&group=root`), [
        'Siluriformes*: [barbel present], eye present, scute present',
      ]);
    });

    it('is not moved by a taxon that the taxonomy lacks', async () => {
      const answer = await site.json('phenotypes?quality=PATO:0001875&group=root');
      assert.deepEqual(outline(answer), ['Siluriformes*: opercle triangular']);
      assert.deepEqual(answer.unplaced, [{ id: 'TAXA:0099', name: 'TAXA:0099' }]);
      const alone = await site.json('phenotypes?subject=TAXA:0099&group=root');
      assert.deepEqual(
        [outline(alone), alone.unplaced],
        [['TAXA:0099: [opercle triangular]'], answer.unplaced],
      );
    });
  });

  describe('with group={taxon}', () => {
    it('rolls up to each direct child that has results', async () => {
      assert.deepEqual(await lines(`entity=${BARBEL}&group=TAXA:0002`), [
        'Characiformes*: barbel absent',
        'Cypriniformes*: barbel present',
        'Siluriformes: [barbel present]',
      ]);
      assert.deepEqual(await lines(`entity=${BARBEL}&group=TAXA:0001`), [
        'Otophysi*: barbel absent, barbel present',
      ]);
      assert.deepEqual(await lines(`group=${ICTALURUS}`), []);
    });
  });

  describe('with shape=flat', () => {
    for (const filters of [
      'type=evo',
      'group=root',
      'group=TAXA:0002',
      `subject=${ICTALURUS}&inherited=true`,
    ]) {
      it(`lists the same annotations for ${filters}, each with its subject`, async () => {
        const { subjects } = await site.json(`phenotypes?${filters}`);
        const expected = subjects.flatMap(({ id, name, phenotypes }) =>
          phenotypes.map((phenotype) => ({ ...phenotype, subject: { id, name } })),
        );
        const { phenotypes, total } = await site.json(`phenotypes?${filters}&shape=flat`);
        assert.ok(expected.length > 5);
        assert.deepEqual([phenotypes, total], [expected, expected.length]);
      });
    }
  });

  describe('in pages', () => {
    for (const filters of [
      'type=evo',
      'shape=flat',
      'group=TAXA:0002',
      'group=TAXA:0002&shape=flat',
      'pub=http://example.org/study/1',
    ]) {
      it(`gives the whole list for ${filters} by following next links`, async () => {
        const listOf = (answer) => answer.subjects ?? answer.phenotypes;
        const whole = listOf(await site.json(`phenotypes?${filters}`));
        const pages = [];
        for (let url = `${site.url}phenotypes?${filters}&limit=2`; url;) {
          const response = await fetch(url);
          const answer = await response.json();
          assert.equal(answer.total, whole.length);
          pages.push(listOf(answer));
          url = /<([^>]*)>; rel="next"/.exec(response.headers.get('link'))?.[1];
        }
        assert.deepEqual(pages.flat(), whole);
        assert.equal(pages.length, Math.ceil(whole.length / 2));
        assert.ok(pages.length > 1);
      });
    }

    it('gives only the total for limit=0, or past the end', async () => {
      for (const page of ['limit=0', 'offset=500']) {
        assert.deepEqual(await site.json(`phenotypes?type=evo&${page}`), {
          subjects: [],
          total: 10,
        });
      }
    });
  });

  const refusals = [
    [404, 'entity=FISH:9999', 'entity'],
    [404, 'subject=Danio', 'subject'],
    [404, 'group=TAXA:9999', 'group'],
    [404, `pub=${SCALE}`, 'pub'],
    [400, 'parts=yes', 'parts'],
    [400, 'type=both', 'type'],
    [400, 'limit=-1', 'limit'],
    [400, 'offset=1.5', 'offset'],
    [400, 'entty=FISH:0010', 'entty'],
    [400, 'slice=x', 'slice'],
    [400, 'constructor=x', 'constructor'],
    [400, `entity=${SCALE}&entity=${OPERCLE}`, 'entity'],
    [400, 'entity=%FF', 'entity'],
  ];
  for (const [status, parameters, name] of refusals) {
    it(`answers ${parameters} with ${status}, and names the parameter`, async () => {
      const { parameter, detail } = await site.refusal(status, `phenotypes?${parameters}`);
      assert.equal(parameter, name);
      assert.ok(detail.includes(`"${name}"`));
    });
  }
});

describe('/phenotypes on untidy taxonomies', () => {
  const taxonomy = obo([
    ['A:0'],
    ['A:1', 'is_a: A:0'],
    ['A:2', 'is_a: A:1'],
    ['A:3', 'is_a: A:1'],
    ['B:0'],
    ['B:1', 'is_a: B:0'],
    ['X:1'],
    ['Q:1'],
  ]);
  const site = served({
    'one.obo': taxonomy,
    'same-again.obo': taxonomy,
    's.xml': nexml({
      characters: [{ states: [{ e: 'X:1', q: 'Q:1' }] }],
      otus: ['A:2', 'A:3', 'B:1'].map((taxon) => ({ taxon, row: '0' })),
    }),
  });

  it('counts nothing twice where two files hold one taxonomy', async () => {
    assert.equal((await site.json('phenotypes?subject=A:0&entity=X:1&shape=flat')).total, 2);
    assert.deepEqual(outline(await site.json('phenotypes?group=A:1')), [
      'A:2: [X:1 Q:1]',
      'A:3: [X:1 Q:1]',
    ]);
  });

  it('takes the root in the tree with most results, and lists the rest as unplaced', async () => {
    const answer = await site.json('phenotypes?group=root');
    assert.deepEqual(
      [outline(answer), answer.unplaced],
      [['A:1*: X:1 Q:1'], [{ id: 'B:1', name: 'B:1' }]],
    );
  });
});

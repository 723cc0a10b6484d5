import assert from 'node:assert/strict';
import { join } from 'node:path';
import { openKnowledgeBase } from '#dist/index.js';
import { PROJECT } from '../support/folders.js';

const DATA = join(PROJECT, '../shared/data');

/** By id: the /term answer of every class and relation. */
async function answersOf(file) {
  const kb = await openKnowledgeBase(join(DATA, file));
  try {
    const answers = new Map();
    for (const type of ['class', 'object_property']) {
      for (const { id } of await kb.terms({ type, obsolete: true }))
        answers.set(id, await kb.entity(id));
    }
    return answers;
  } finally {
    await kb.close();
  }
}

/** The OBO file has a stanza for this class, to hold two general axioms. The others only mention it. */
const CELL = 'CL:0000000';

/** Relations of other ontologies, which OWL must declare in order to use them. */
const DECLARED =
  `OBO_REL:bearer_of OBO_REL:has_part OBO_REL:part_of OBO_REL:towards RO:0002100 RO:0002102
  RO:0002610 RO:0015007 RO:0015008 RO:0015010 RO:0015011 RO:0015012`.split(/\s+/);

/** An answer as it must be from a file with no disjointness, no prefixes and no datatypes. */
function asFromJson(answer) {
  const values = answer.property_values.map(({ property, ...rest }) => {
    if (property.id === 'seeAlso' && rest.value)
      return { property, target: { id: rest.value, name: rest.value } };
    const id = 'oboInOwl:http://purl.org/dc/terms/contributor';
    return {
      property: property.id === 'terms1:contributor' ? { id, name: id } : property,
      ...rest,
    };
  });
  return { ...answer, disjoint_from: [], property_values: values };
}

/** A property with another id may be listed in another place. */
function inAnyOrder(answer) {
  return { ...answer, property_values: new Set(answer.property_values) };
}

const same = (answer) => answer;

describe('one release of PATO in three formats', () => {
  let fromObo;
  before(async function () {
    this.timeout(300_000);
    fromObo = await answersOf('formats/pato.obo.gz');
    // The file has this many [Term] and [Typedef] stanzas.
    assert.equal(fromObo.size, 2807);
    fromObo.delete(CELL);
  });

  for (const [format, file, expected, compared] of [
    ['RDF/XML', 'vertebrate/ontologies/pato.owl.gz', same, same],
    ['OBO Graphs JSON', 'formats/pato.json.gz', asFromJson, inAnyOrder],
  ]) {
    it(`gives the same answer for every term as OBO and as ${format}`, async () => {
      const answers = await answersOf(file);
      assert.deepEqual([...answers.keys()].sort(), [...fromObo.keys(), ...DECLARED].sort());
      for (const [id, answer] of fromObo)
        assert.deepEqual(compared(answers.get(id)), compared(expected(answer)));
    }).timeout(300_000);
  }
});

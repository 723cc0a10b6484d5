import assert from 'node:assert/strict';
import { served } from '../../support/served.js';
import { obo } from '../../support/sources.js';

const HEADER = 'ontology: x\nsubsetdef: slim "slim"\nsynonymtypedef: PLURAL "plural"';

/** Each is as the OBO 1.4 guide would have it written, so it must come back unchanged. */
const STANZAS = {
  'X:1': String.raw`[Term]
id: X:1
name: scale \{dermal} \! a\\b
namespace: fish
alt_id: X:9
def: "A \"plate\".\nIt is thin." [ISBN:1, PMID:2]
comment: See also\tfins.
subset: slim
synonym: "\"scales\"" EXACT PLURAL [PMID:3]
xref: Z:1
is_a: X:2 ! organ
intersection_of: X:2 ! organ
intersection_of: part_of X:3 ! skin
relationship: part_of X:3 ! skin
`,
  'X:2': '[Term]\nid: X:2\nname: organ\nproperty_value: X:mass "1.5" xsd:decimal\n',
  'X:3': '[Term]\nid: X:3\nname: skin\ndisjoint_from: X:2 ! organ\n',
  'X:4': '[Term]\nid: X:4\nis_obsolete: true\nreplaced_by: X:1\nconsider: X:2\n',
};

describe('a term as OBO', () => {
  const site = served({ 'x.obo': obo(Object.values(STANZAS), HEADER) });

  for (const [id, stanza] of Object.entries(STANZAS)) {
    it(`is the stanza that ${id} was read from`, async () => {
      assert.equal(await site.text(`term/${id}`, { headers: { accept: 'text/obo' } }), stanza);
    });
  }
});

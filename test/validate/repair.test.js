import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { build, validate } from '#dist/index.js';
import { problemsOf } from '../support/built.js';
import { folderWith } from '../support/folders.js';
import { graphOfRdf } from '../support/rdf.js';
import { served } from '../support/served.js';
import { nexml, obo } from '../support/sources.js';
import { phenotypeTxt } from '../support/zfin.js';

const MOVED = { alt: 'A:91', old: 'A:92', taxon: 'T:91' };
const CURRENT = { alt: 'A:1', old: 'A:2', taxon: 'T:1' };

/** The same files with either set of ids. What is written out in full must never change. */
const sources = ({ alt, old, taxon }) => ({
  'kb.yaml': '# Mine\nsources: [o/, s/]',
  'o/a.obo': obo([
    ['A:1', 'name: fin', 'alt_id: A:91'],
    ['A:4', 'is_a: A:95', `disjoint_from:${old}`],
    ['A:95', 'is_obsolete: true', 'replaced_by: A:4'],
    ['A:2', 'name: ray', 'xref: A:92', 'comment: Was A:92'],
    [
      'A:3',
      `is_a:   ${alt}  {source=A:91,  note="is_a: A:91"}`,
      `relationship: part_of ${old} ! ${old === 'A:2' ? 'ray' : 'old ray'}`,
      `is_a: A:2 {gci_relation="part_of", gci_filler="${alt}"} ! ray`,
    ],
    ['A:911'],
    ['A:92', 'name: old ray', 'is_obsolete: true', 'replaced_by: A:93'],
    ['A:93', 'is_obsolete: true', 'replaced_by: A:2', 'is_a: A:92'],
    ['A:94', 'is_obsolete: true', 'replaced_by: A:1', 'replaced_by: A:2'],
    ['T:1', 'alt_id: T:91'],
    ['Q:1'],
  ]).replaceAll('\n', '\r\n'),
  's/study.xml': nexml({
    characters: [
      {
        label: 'A:91',
        states: [
          [
            { e: [alt, 'part_of', old], q: 'Q:1', re: alt },
            { e: 'A:911', q: 'Q:1' },
            { e: 'A:94', q: 'Q:1' },
          ],
        ],
      },
    ],
    otus: [
      {
        label: 'T:91',
        taxon: `http://purl.obolibrary.org/obo/${taxon.replace(':', '_')}`,
        row: '0',
      },
    ],
  }),
  's/phenotype.txt.gz': phenotypeTxt({ e: old, q: 'Q:1' }).replace(old.toLowerCase(), 'old ray'),
  's/homology.csv': `\ufeffEntity 1 ID,Taxon 1 ID,Entity 2 ID,Taxon 2 ID,Evidence ID,Publication
${alt}, ${taxon},"${old}",${taxon},,"On A:91 in carp"`,
});

const packed = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      name.endsWith('.gz') ? gzipSync(text) : text,
    ]),
  );

function textIn(folder, name) {
  const bytes = readFileSync(join(folder, name));
  return String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

async function repaired(files, input = '.') {
  const out = folderWith();
  await validate(join(folderWith(files), input), { repair: { out } });
  return out;
}

describe('a repair', () => {
  const [folder, out] = [folderWith(packed(sources(MOVED))), folderWith()];
  let replacements;
  before(async () => ({ replacements } = await validate(folder, { repair: { out } })));
  const [original, copy] = [served(folder), served(out)];

  for (const [name, text] of Object.entries(sources(CURRENT))) {
    it(`replaces the moved ids in ${name}, and nothing else`, () => {
      assert.equal(textIn(out, name), text);
      assert.equal(textIn(folder, name), sources(MOVED)[name]);
    });
  }

  it('gives a copy with the same annotations, and no moved term', async () => {
    const moved = (site) => problemsOf(site).filter(({ kind }) => kind === 'moved-term');
    assert.notDeepEqual(moved(original), []);
    assert.deepEqual(moved(copy), []);
    for (const path of [
      'phenotypes?type=evo',
      'phenotypes/anatomy/A:2/genes/Q:1',
      'term/A:1/homology',
    ])
      assert.equal(
        (await copy.text(path)).replaceAll(copy.base, original.base),
        await original.text(path),
      );
    assert.equal((await copy.json('phenotypes?type=evo&shape=flat')).total, 3);
  });

  it('counts each use, and finds the same in a dry run that writes nothing', async () => {
    assert.deepEqual(
      replacements
        .filter(({ file }) => file === 'o/a.obo')
        .sort((a, b) => a.from.localeCompare(b.from)),
      [
        { file: 'o/a.obo', from: 'A:91', to: 'A:1', count: 2 },
        { file: 'o/a.obo', from: 'A:92', to: 'A:2', count: 2 },
      ],
    );
    const nowhere = join(folderWith(), 'copy');
    const dry = await validate(folder, { repair: { out: nowhere, dryRun: true } });
    assert.deepEqual([dry.replacements, existsSync(nowhere)], [replacements, false]);
  });

  it('overwrites nothing', async () => {
    await assert.rejects(validate(folder, { repair: { out: folder } }), /overwrites nothing/);
  });

  it("gives a copy that builds when sources are outside kb.yaml's folder", async () => {
    const files = { 'kb/kb.yaml': 'sources: [../o/]', 'o/a.obo': sources(MOVED)['o/a.obo'] };
    const elsewhere = await repaired(files, 'kb');
    assert.equal(textIn(elsewhere, 'o/a.obo'), sources(CURRENT)['o/a.obo']);
    const { manifest } = await build(join(elsewhere, 'kb'), { out: folderWith() });
    assert.equal(manifest.sources[0].name, '../o/a.obo');
  });

  it('writes one ontology to a file of any name', async () => {
    const from = folderWith({ 'a.obo': sources(MOVED)['o/a.obo'] });
    await validate(join(from, 'a.obo'), { repair: { out: join(from, 'new.obo.gz') } });
    assert.equal(textIn(from, 'new.obo.gz'), sources(CURRENT)['o/a.obo']);
  });

  it('changes only the logical axioms of live terms in RDF', async () => {
    const turtle = (id) => `@prefix owl: <http://www.w3.org/2002/07/owl#> .
      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
      @prefix obo: <http://purl.obolibrary.org/obo/> . @prefix : <http://purl.obolibrary.org/obo/A_> .
      :1 a owl:Class .
      :9 a owl:Class ; owl:deprecated true ; obo:IAO_0100001 :1 .
      :8 a owl:Class ; owl:deprecated true ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty obo:BFO_0000050 ; owl:someValuesFrom :9 ] .
      :2 a owl:Class ; rdfs:subClassOf ${id} ; rdfs:seeAlso :9 ; owl:equivalentClass [ a owl:Class ;
        owl:intersectionOf (${id} [ a owl:Restriction ; owl:onProperty obo:BFO_0000050 ; owl:someValuesFrom ${id} ]) ] .
      [] a owl:Axiom ; owl:annotatedSource :2 ; owl:annotatedProperty rdfs:subClassOf ;
        owl:annotatedTarget ${id} ; rdfs:comment "Sure." .
      :3 a owl:NamedIndividual, ${id} .
      :4 a skos:Concept ; skos:narrower ${id} .`;
    const text = textIn(await repaired({ 'a.ttl': turtle(':9') }), 'a.ttl');
    assert.equal(
      await graphOfRdf(text, 'text/turtle'),
      await graphOfRdf(turtle(':1'), 'text/turtle'),
    );
  });
});

import assert from 'node:assert/strict';
import { detectFormat } from '#dist/formats/detect.js';

const READERS = {
  'pheno-xml': 'statements',
  'OBD-XML': 'statements',
  OBO: 'obo',
  NeXML: 'nexml',
  'RDF/XML': 'rdf-xml',
  Turtle: 'turtle',
  'N-Triples': 'turtle',
  'JSON-LD': 'json-ld',
  'OBO Graphs JSON': 'obographs',
  'EndNote XML': 'endnote',
  'Homology table': 'homology',
};

describe('telling a format', () => {
  for (const [what, head, file, name] of [
    ['an OBO header', 'format-version: 1.2\n', 'a.txt', 'OBO'],
    ['a stanza after comments', '! note\r\r[Term]\rid: X:1', 'a', 'OBO'],
    ['a header with no version', 'ontology: x\n\n[Typedef]\nid: r', 'a', 'OBO'],
    ['a damaged .obo', 'oops', 'A.OBO.gz', 'OBO'],
    ['an error page saved as .obo', '<html><body>', 'a.obo', 'OBO'],
    ['NeXML under any name', '<?xml version="1.0"?>\n<nexml>', 'a.obo', 'NeXML'],
    ['a prefixed root after a comment', '<!-- <b> -->\n<nex:nexml\n', 'a', 'NeXML'],
    ['a head that ends inside a comment', '<!-- see <b> and', 'a.xml', 'NeXML'],
    ['an empty .xml', '', 'a.xml', 'NeXML'],
    ['a damaged .nexml', '<other>', 'a.nexml', 'NeXML'],
    [
      'a root after a DOCTYPE',
      '<!DOCTYPE rdf:RDF [<!ENTITY a "b">]><rdf:RDF >',
      'a.owl',
      'RDF/XML',
    ],
    ['OWL/XML', '<Ontology xmlns="x">', 'a.xml', 'OWL/XML'],
    ['pheno-xml', '<phenoset>', 'a.xml', 'pheno-xml'],
    ['OBD-XML', '<Statements>', 'a.xml', 'OBD-XML'],
    ['EndNote', '<xml><records>', 'a.xml', 'EndNote XML'],
    ['ZFIN genotypes', 'ZDB-GENO-1-2\tname', 'a.txt', 'a ZFIN table of another layout'],
    ['ZFIN genes', '1\teda\tZDB-GENE-1-2', 'a.txt', 'a ZFIN table of another layout'],
    ['homologies', 'Publication\tEntity 1 ID\n', 'a.tsv', 'Homology table'],
    ['OBO Graphs', '{\n "graphs" : [', 'a.json', 'OBO Graphs JSON'],
    ['Turtle', '# a\r\n\r\n# b\n@prefix x: <y> .', 'a.ttl', 'Turtle'],
    ['triples', '# note\n<http://x/a> <http://x/p> "b" .', 'a', 'N-Triples'],
    ['triples of a blank node', '_:a <urn:x:p> _:b .', 'a.owl', 'N-Triples'],
    ['Turtle with no prefixes', '<http://x/a> a <http://x/B> .', 'a', 'Turtle'],
    ['Turtle named .owl', 'PREFIX : <http://x/>', 'a.owl', 'Turtle'],
    ['expanded JSON-LD', '[ { "@id": "x:a" }', 'a.json', 'JSON-LD'],
    ['OBO Graphs with a context', '{"@context": {}, "graphs": [', 'a.json', 'OBO Graphs JSON'],
    ['functional syntax', 'Prefix(:=<http://x/>)', 'a.owl', 'OWL functional syntax'],
    ['Manchester syntax', 'Prefix: : <http://x/>', 'a.omn', 'OWL Manchester syntax'],
    ['OBO-XML', '<obo>', 'a.xml', 'OBO-XML'],
    ['a damaged .ttl', 'oops', 'a.ttl', 'Turtle'],
    ['OBO Graphs under a comment', '// v2\n{"graphs": [', 'a.json', 'OBO Graphs JSON'],
    ['other JSON', '{"name": "x"}', 'package.json', undefined],
    ['NEXUS', '#NEXUS\nBEGIN TAXA;', 'a.nex', 'NEXUS'],
    ['a README that quotes a stanza', '# Notes\n\n[Term]\nid: X:1', 'README.md', undefined],
    ['a banner of hashes', '# # # # # #  \n'.repeat(200), 'notes.txt', undefined],
    ['YAML', 'sources:\n  - a.obo\n', 'other.yaml', undefined],
    ['other XML', '<project>', 'pom.xml', undefined],
    ['an empty file', '', 'a.txt', undefined],
  ]) {
    it(`takes ${what} for ${name ?? 'no format'}`, () => {
      const format = detectFormat(head, file);
      assert.equal(format?.name, name);
      assert.equal(format?.reader, READERS[name]);
    });
  }

  it('says how to convert a format that it does not read', () => {
    assert.match(detectFormat('<Ontology>', 'a.owl').advice, /Convert it to RDF.XML/);
    assert.match(detectFormat('#NEXUS', 'a.nex').advice, /Phenex/);
  });
});

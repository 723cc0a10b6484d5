import assert from 'node:assert/strict';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { detectFormat } from '#dist/formats/detect.js';
import { readEndnote } from '#dist/formats/endnote.js';
import { readHomologies } from '#dist/formats/homology.js';
import { readHpo } from '#dist/formats/hpo.js';
import { lineOfPath } from '#dist/formats/json.js';
import { readObo } from '#dist/formats/obo/reader.js';
import { writeObo } from '#dist/formats/obo/writer.js';
import { readTable } from '#dist/formats/table.js';
import { readZfin } from '#dist/formats/zfin/reader.js';
import { composition, holds, id, list, spelled, text } from '../support/arbitraries.js';
import { cleanDataTxt, phenotypeFishTxt, phenotypeTxt } from '../support/zfin.js';
import { chunks } from './bytes.js';
import { read as readStudy, study } from './nexml/samples.js';
import { read as readRdf } from './rdf/triples.js';

const size = fc.integer({ min: 20, max: 300 });
const plain = (value) => JSON.parse(JSON.stringify(value));
const escaped = (value) => value.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const saving = fc.record({
  delimiter: fc.constantFrom('\t', ',', ';'),
  record_delimiter: fc.constantFrom('\n', '\r\n', '\r'),
  quoted: fc.boolean(),
  bom: fc.boolean(),
});

/** Saves rows as a table, and reads it with the delimiter that is detected. */
function throughTable(read, rows, options) {
  const file = stringify(rows, options);
  return read(chunks(file), detectFormat(file.replace(/^\ufeff/, ''), 'table').delimiter);
}

describe('what is written reads back', () => {
  it('in OBO stanzas', () => {
    const qualifiers = list(fc.tuple(fc.constantFrom('source', 'IAO:1'), text), 0);
    const value = (words, quoted) => words.map((own) => ({ text: own, quoted }));
    const [bare, quoted] = [value(text, false), value(text, true)];
    const xrefs = list(fc.record({ id: text, description: text, qualifiers }), 0);
    const clause = (tag, values, cited = fc.constant([])) =>
      fc.record({ tag: fc.constant(tag), values: fc.tuple(...values), xrefs: cited, qualifiers });
    const stanza = fc.record({
      type: fc.constantFrom('Term', 'Typedef', 'Instance'),
      id,
      clauses: fc.tuple(
        clause('name', [bare]),
        clause('def', [quoted], xrefs),
        clause('synonym', [quoted, value(fc.constant('EXACT'), false)], xrefs),
        clause('xref', [bare, quoted]),
        clause('relationship', [bare, bare]),
      ),
    });
    const stanzas = fc.uniqueArray(stanza, { minLength: 1, maxLength: 3, selector: (s) => s.id });
    return holds(stanzas, text, size, async (written, name, length) => {
      const file = [...writeObo({ header: [], stanzas: written }, () => name)].join('');
      const read = await readObo(chunks(file, length));
      const unlined = JSON.stringify(read.stanzas, (key, own) =>
        key === 'line' ? undefined : own,
      );
      assert.deepEqual(JSON.parse(unlined), plain(written));
    });
  });

  it('in an OBO clause that is continued anywhere', () =>
    holds(list(fc.stringMatching(/^[a-z !]{0,5}$/)), async (parts) => {
      const { header } = await readObo(chunks(`def: "${parts.join('\\\n')}" [] ! a\\\nb: c`));
      assert.deepEqual(
        header.map(({ values }) => values[0].text),
        [parts.join(''), 'c'],
      );
    }));

  it('in NeXML', () => {
    const typeref = ({ genus, qualifiers }) =>
      `<p:typeref about="${genus}">${qualifiers
        .map(
          ({ relation, filler }) =>
            `<p:qualifier relation="${relation}"><p:holds_in_relation_to>${typeref(filler)}</p:holds_in_relation_to></p:qualifier>`,
        )
        .join('')}</p:typeref>`;
    const state = ({ label, entity, quality }, n) =>
      `<state id="s${n}" symbol="${n}" label="${escaped(label)}"><meta property="ps:describesPhenotype"><p:phenotype><p:phenotype_character>
      <p:bearer>${typeref(entity)}</p:bearer><p:quality>${typeref(quality)}</p:quality>
      </p:phenotype_character></p:phenotype></meta></state>`;
    const states = list(fc.record({ label: text, entity: composition, quality: composition }));
    return holds(states, id, fc.nat(), size, async (written, taxon, choice, length) => {
      const scored = choice % written.length;
      const file = study({
        otu: `<meta rel="dwc:taxonID" href="${taxon}"/>`,
        states: written.map(state).join(''),
        row: `<cell char="k" state="s${scored}"/>`,
      });
      const { otus, characters, problems } = await readStudy(file, length);
      const found = characters[0].states.map(({ label, phenotypes: [{ entity, quality }] }) => ({
        label,
        entity,
        quality,
      }));
      assert.deepEqual(
        [found, otus[0].taxon, otus[0].cells[0].states[0].symbol, problems],
        [plain(written), taxon, String(scored), []],
      );
    });
  });

  it('in a table', () => {
    const cell = fc.oneof(
      text,
      fc.tuple(text, text).map((lines) => lines.join('\n')),
    );
    return holds(list(list(cell)), saving, size, async (rows, options, length) => {
      const file = stringify(rows, { ...options, quoted_match: /\n/ });
      const found = [];
      for await (const { cells } of readTable(chunks(file, length), options.delimiter))
        found.push(cells);
      assert.deepEqual(found, rows);
    });
  });

  it("in ZFIN's layouts", () => {
    const layout = fc.constantFrom(phenotypeTxt, phenotypeFishTxt, cleanDataTxt);
    const rows = list(fc.record({ e: id, q: id, re: id }));
    return holds(layout, rows, text, saving, async (write, written, name, options) => {
      const cells = written.map((row) =>
        write({ ...row, name })
          .slice(0, -1)
          .split('\t'),
      );
      const { observations, names } = await throughTable(readZfin, cells, options);
      assert.deepEqual(
        observations.map((own) => [own.entity.genus, own.quality.genus, own.relatedEntity.genus]),
        written.map(({ e, q, re }) => [e, q, re]),
      );
      assert.equal(names.get('ZFIN:ZDB-GENO-1'), name);
    });
  });

  it('in a homology table, with its columns in any order', () => {
    const headings = ['Entity 1 ID', 'Taxon 1 ID', 'Entity 2 ID', 'Taxon 2 ID', 'Publication'];
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
    const rows = list(fc.tuple(composition, id, composition, id, text));
    return holds(rows, order, saving, async (written, columns, options) => {
      const cells = written.map((row) => row.map((own) => (own.genus ? spelled(own) : own)));
      const shuffled = [headings, ...cells].map((row) => columns.map((n) => row[n]));
      const { homologies } = await throughTable(readHomologies, shuffled, options);
      assert.deepEqual(
        homologies.map(({ sides: [a, b], publication }) => [
          a.entity,
          a.taxon,
          b.entity,
          b.taxon,
          publication,
        ]),
        plain(written),
      );
    });
  });

  it('in the HPO tables', () => {
    const rows = list(
      fc.tuple(
        id,
        text.filter((name) => name !== '-'),
        id,
      ),
    );
    const headings = fc.constantFrom(
      ['database_id', 'disease_name', 'hpo_id'],
      ['ncbi_gene_id', 'gene_symbol', 'hpo_id'],
      ['#Format: entrez-gene-id<tab>entrez-gene-symbol<tab>HPO-Term-ID'],
    );
    return holds(headings, rows, saving, async (first, written, options) => {
      const { associations } = await throughTable(readHpo, [first, ...written], options);
      assert.deepEqual(
        associations.map(({ subject, name, term }) => [subject, name, term]),
        written,
      );
    });
  });

  it('in EndNote XML', () =>
    holds(list(fc.tuple(text, id)), size, async (written, length) => {
      const records = written.map(
        ([title, accession]) =>
          `<record><titles><title><style>${escaped(title)}</style></title></titles><accession-num>${accession}</accession-num></record>`,
      );
      const file = `<xml><records>${records.join('\n')}</records></xml>`;
      const { references } = await readEndnote(chunks(file, length));
      assert.deepEqual(
        references.map(({ title, accession }) => [title, accession]),
        written,
      );
    }));

  it('in OBO Graphs', () => {
    const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
    const iri = (curie) => `http://purl.obolibrary.org/obo/${curie.replace(':', '_')}`;
    return holds(list(fc.tuple(id, text, id)), size, async (written, length) => {
      const nodes = written.map(([own, lbl]) => ({ id: iri(own), lbl }));
      const edges = written.map(([sub, , obj]) => ({ sub, pred: 'is_a', obj }));
      const file = JSON.stringify({ graphs: [{ nodes, edges }] });
      const { graph } = await readRdf('obographs', file, length);
      for (const [own, label, parent] of written) {
        assert.ok(graph.has(iri(own), `${RDFS}label`, JSON.stringify(label)));
        assert.ok(graph.has(iri(own), `${RDFS}subClassOf`, iri(parent)));
      }
    });
  });

  it('as the line of a value in JSON', () =>
    holds(
      fc.jsonValue(),
      fc.array(fc.jsonValue(), { maxLength: 3 }),
      text,
      (other, before, key) => {
        const file = JSON.stringify({ other, [`_${key}`]: [...before, { here: 'MARK' }] }, null, 1);
        const line = file.split('\n').findIndex((own) => own.includes('MARK')) + 1;
        assert.equal(lineOfPath(file, [`_${key}`, before.length, 'here']), line);
        assert.equal(lineOfPath(file, [`_${key}`, before.length, 'absent']), line - 1);
      },
    ));
});

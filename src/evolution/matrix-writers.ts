import type { MatrixAnswer, Term } from '../answers/services.js';
import { element } from '../formats/xml-text.js';
import { tally } from '../platform/collections.js';
import type { Answer } from '../services/answer.js';
import type { Context } from '../services/context.js';
import { REPRESENTATIONS, type Representation } from '../services/representations.js';
import { tableText, writeTable } from '../services/writers/table.js';

type Named = Term & { iri?: string };

/** Each row's cells are one character each, so that a large matrix is small enough to hold. */
interface Grid {
  readonly entities: readonly Named[];
  readonly rows: readonly { taxon: Named; cells: string }[];
}

const BOTH = '2';

async function gridOf({ document, list }: Answer): Promise<Grid> {
  const { entities } = document as unknown as MatrixAnswer;
  const rows: { taxon: Named; cells: string }[] = [];
  for await (const batch of list!.batches) {
    for (const { cells, ...taxon } of batch as unknown as MatrixAnswer['taxa']) {
      const values = new Map(
        cells.map(({ entity, value }) => [entity.id, value === '0&1' ? BOTH : value]),
      );
      rows.push({ taxon, cells: entities.map(({ id }) => values.get(id) ?? '?').join('') });
    }
  }
  return { entities, rows };
}

async function* writeMatrixTable(answer: Answer, delimiter: string): AsyncGenerator<string> {
  if (answer.settings?.get('sources') === 'true') {
    yield* writeTable(answer, ['taxa', 'cells', 'states'], delimiter);
    return;
  }
  const { entities, rows } = await gridOf(answer);
  const hasNames = answer.settings?.get('names') === 'true';
  const headings = entities.map(({ id, name }) => (hasNames ? `${name} [${id}]` : id));
  yield tableText([['taxon', 'name', ...headings]], delimiter);
  for (const { taxon, cells } of rows) {
    yield tableText(
      [[taxon.id, taxon.name, ...[...cells].map((cell) => (cell === BOTH ? '0&1' : cell))]],
      delimiter,
    );
  }
}

async function* writeNexus(answer: Answer): AsyncGenerator<string> {
  const { entities, rows } = await gridOf(answer);
  yield '#NEXUS\n\n';
  if (rows.length === 0) {
    yield '[No taxon has a value for these entities.]\n';
    return;
  }
  const token = (label: string): string => `'${label.replaceAll("'", "''")}'`;
  const taxa = labelsOf(rows.map(({ taxon }) => taxon)).map(token);
  yield `BEGIN TAXA;\n  DIMENSIONS NTAX=${rows.length};\n  TAXLABELS\n${taxa.map((name) => `    ${name}\n`).join('')}  ;\nEND;\n\n`;
  yield `BEGIN CHARACTERS;\n  DIMENSIONS NCHAR=${entities.length};\n  FORMAT DATATYPE=STANDARD SYMBOLS="01" MISSING=?;\n`;
  const characters = labelsOf(entities).map(
    (label, index) => `    ${index + 1} ${token(label)} / absent present`,
  );
  yield `  CHARSTATELABELS\n${characters.join(',\n')}\n  ;\n  MATRIX\n`;
  for (const [index, { cells }] of rows.entries())
    yield `    ${taxa[index]} ${cells.replaceAll(BOTH, '(01)')}\n`;
  yield '  ;\nEND;\n';
}

async function* writeNexml(answer: Answer, context: Context): AsyncGenerator<string> {
  const { entities, rows } = await gridOf(answer);
  const described = (
    name: string,
    id: string,
    label: string,
    term: Named,
    rel: string,
    states?: string,
  ): string => {
    const meta = element('meta', {
      'xsi:type': 'ResourceMeta',
      rel,
      href: term.iri ?? context.expand(term.id),
    });
    return `    ${element(name, { id, about: `#${id}`, label, states }, meta)}\n`;
  };
  yield `<?xml version="1.0" encoding="UTF-8"?>
<nexml version="0.9" generator="phenokb" xmlns="http://www.nexml.org/2009" xmlns:nex="http://www.nexml.org/2009"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:dwc="http://rs.tdwg.org/dwc/terms/"
  xmlns:obo="http://purl.obolibrary.org/obo/">
  <otus id="otus">\n`;
  for (const [row, label] of labelsOf(rows.map(({ taxon }) => taxon)).entries()) {
    yield described('otu', `t${row + 1}`, label, rows[row]!.taxon, 'dwc:taxonID');
  }
  yield '  </otus>\n';
  // NeXML does not allow a matrix with no characters.
  if (rows.length === 0) {
    yield '</nexml>\n';
    return;
  }
  yield `  <characters id="characters" otus="otus" xsi:type="nex:StandardCells">
  <format>
    <states id="states">
      <state id="s0" symbol="0" label="absent"/>
      <state id="s1" symbol="1" label="present"/>
      <polymorphic_state_set id="s${BOTH}" symbol="${BOTH}" label="absent and present"><member state="s0"/><member state="s1"/></polymorphic_state_set>
      <uncertain_state_set id="unknown" symbol="?" label="unknown"><member state="s0"/><member state="s1"/></uncertain_state_set>
    </states>\n`;
  for (const [column, label] of labelsOf(entities).entries()) {
    yield described(
      'char',
      `c${column + 1}`,
      label,
      entities[column]!,
      'obo:IAO_0000219',
      'states',
    );
  }
  yield '  </format>\n  <matrix>\n';
  for (const [row, { cells }] of rows.entries()) {
    // Cells that are left out give DendroPy rows of unequal length, with holes in them.
    const all = [...cells].map(
      (cell, column) =>
        `<cell char="c${column + 1}" state="${cell === '?' ? 'unknown' : `s${cell}`}"/>`,
    );
    yield `    <row id="r${row + 1}" otu="t${row + 1}">${all.join('')}</row>\n`;
  }
  yield '  </matrix>\n  </characters>\n</nexml>\n';
}

/** Phylogenetic programs know a taxon by its label alone, in any case, so namesakes get their ids. */
function labelsOf(terms: readonly Term[]): string[] {
  const plain = terms.map(({ name }) => name.replace(/\s+/g, ' '));
  const keys = plain.map((name) => name.toLowerCase().replaceAll('_', ' '));
  const counts = tally(keys);
  return plain.map((name, index) =>
    counts.get(keys[index]!)! > 1 ? `${name} ${terms[index]!.id}` : name,
  );
}

/** A matrix has a column for each entity, where other answers have a row for each member. */
export const MATRIX_FORMATS: readonly Representation[] = [
  ...REPRESENTATIONS.filter(({ isTable }) => !isTable),
  {
    name: 'csv',
    mediaType: 'text/csv',
    isTable: true,
    write: (answer) => writeMatrixTable(answer, ','),
  },
  {
    name: 'tsv',
    mediaType: 'text/tab-separated-values',
    isTable: true,
    write: (answer) => writeMatrixTable(answer, '\t'),
  },
  {
    name: 'nexml',
    mediaType: 'application/nexml+xml',
    aliases: ['application/xml'],
    isTable: true,
    write: (answer, { context }) => writeNexml(answer, context),
  },
  {
    name: 'nexus',
    mediaType: 'text/x-nexus',
    aliases: ['text/plain'],
    isTable: true,
    write: (answer) => writeNexus(answer),
  },
];

import { append } from '../../platform/collections.js';
import { PHENO_XML } from '../nexml/phenotypes.js';
import { readNexml } from '../nexml/reader.js';
import { assertedStates, type Study } from '../nexml/study.js';
import { quote, type Problem } from '../problem.js';
import type { Bytes } from '../text.js';
import { element } from '../xml-text.js';
import { CHARACTER_FIELDS, characterXml, draftWith } from './pheno-character.js';
import {
  EXTENSION,
  draftOf,
  pairsOf,
  type Draft,
  type Field,
  type Stated,
  type Statement,
  type StatementFile,
} from './statement.js';

/** Marks a file as a list of statements, where any other NeXML is a study. */
export const GENERATOR = 'phenokb statements';

/** A statement for each phenotype of each state that an OTU has. */
export async function readNexmlStatements(bytes: Bytes): Promise<StatementFile> {
  const study = await readNexml(bytes);
  const { reference, identifier, citation, title } = study.publication;
  const publication =
    [reference, identifier].find((text) => /^\S+[:/]\S+$/.test(text ?? '')) ??
    citation ??
    title ??
    reference ??
    identifier;
  const drafts = study.otus.flatMap((otu) =>
    [...assertedStates(otu)].flatMap(
      ([character, { label, line, phenotypes, fields }]): Draft[] => {
        const usual = Object.entries({
          subject: otu.taxon,
          publication,
          character: character.label,
          state: label,
        });
        const pairs: Stated[] = [
          ...fields,
          ...usual.filter(([name]) => !fields.some(([field]) => field === name)),
        ];
        const faults = otu.taxon
          ? []
          : [
              {
                kind: 'missing-taxon',
                field: 'subject',
                message: `its OTU ${quote(otu.label)} has no taxon`,
              } as const,
            ];
        if (phenotypes.length === 0 && fields.length > 0) return [draftOf(pairs, line, faults)];
        return phenotypes.map((phenotype) => draftWith(phenotype, pairs, phenotype.line, faults));
      },
    ),
  );
  return { drafts, problems: [...study.problems, ...leftOut(study)] };
}

/** What a study has that is no statement. */
function leftOut({ otus, characters, curators, notes }: Study): Problem[] {
  const used = new Set(otus.flatMap((otu) => [...assertedStates(otu)].map(([, state]) => state)));
  const states = characters.flatMap((character) => character.states);
  const counts = {
    specimens: otus.flatMap(({ specimens }) => specimens).length,
    'uncertain cells': otus.flatMap(({ cells }) => cells).filter(({ kind }) => kind === 'uncertain')
      .length,
    'states with no phenotype': [...used].filter(
      ({ phenotypes, fields }) => phenotypes.length + fields.length === 0,
    ).length,
    'states that no OTU has': states.length - used.size,
    'comments and figures': [...otus, ...characters, ...states].flatMap(({ comments, figures }) => [
      ...comments,
      ...figures,
    ]).length,
    'curators and notes': curators.length + notes.length,
  };
  const found = Object.entries(counts).flatMap(([what, count]) =>
    count > 0 ? `${what} (${count})` : [],
  );
  const message = `These are not statements, and are left out: ${found.join(', ')}. To keep a whole study, make its file a source.`;
  return found.length > 0 ? [{ kind: 'not-read', message }] : [];
}

/** An OTU for each subject, and for each statement a character with one state. */
export function* writeNexmlStatements(
  statements: readonly Statement[],
  nameOf: (id: string) => string | undefined,
): Generator<string> {
  const literal = (property: string, content: string): string =>
    element('meta', { 'xsi:type': 'nex:LiteralMeta', property, content });
  const columns = new Map<string, number[]>();
  statements.forEach(({ subject }, column) => append(columns, subject, column));
  const shared = statements.every(({ publication }) => publication === statements[0]!.publication)
    ? statements[0]?.publication
    : undefined;

  yield `<?xml version="1.0" encoding="UTF-8"?>
<nexml version="0.9" generator="${GENERATOR}" xmlns="http://www.nexml.org/2009" xmlns:nex="http://www.nexml.org/2009"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:dc="http://purl.org/dc/terms/"
  xmlns:dwc="http://rs.tdwg.org/dwc/terms/" xmlns:ps="http://vocab.phenoscape.org/" xmlns:phenokb="${EXTENSION}">\n`;
  if (shared) yield `  ${literal('dc:references', shared)}\n`;
  yield '  <otus id="otus">\n';
  for (const [row, subject] of [...columns.keys()].entries()) {
    const taxon = element('meta', {
      'xsi:type': 'nex:ResourceMeta',
      rel: 'dwc:taxonID',
      href: subject,
    });
    yield `    ${element('otu', { id: `t${row}`, about: `#t${row}`, label: nameOf(subject) ?? subject }, taxon)}\n`;
  }
  yield '  </otus>\n';
  // NeXML does not allow a matrix with no characters.
  if (statements.length === 0) {
    yield '</nexml>\n';
    return;
  }
  yield '  <characters id="characters" otus="otus" xsi:type="nex:StandardCells">\n    <format>\n';
  for (const [column, statement] of statements.entries()) {
    const { phenotype, subject_type: type, state } = statement;
    const placed: Field[] = ['subject', 'character', 'state'];
    if (!phenotype) placed.push(...CHARACTER_FIELDS);
    if (shared) placed.push('publication');
    if (type === 'taxon') placed.push('subject_type');
    const described = phenotype
      ? ''
      : element(
          'meta',
          { 'xsi:type': 'nex:LiteralMeta', property: 'ps:describesPhenotype' },
          element('phenotype', { xmlns: PHENO_XML }, characterXml(statement)),
        );
    const others = pairsOf(statement, placed).map(([field, value]) =>
      literal(`phenokb:${field}`, value),
    );
    const only = element(
      'state',
      { id: `s${column}`, about: `#s${column}`, symbol: '0', label: state },
      described + others.join(''),
    );
    yield `      ${element('states', { id: `states${column}` }, only)}\n`;
  }
  for (const [column, { character }] of statements.entries())
    yield `      ${element('char', { id: `c${column}`, states: `states${column}`, label: character })}\n`;
  yield '    </format>\n    <matrix>\n';
  for (const [row, own] of [...columns.values()].entries()) {
    const cells = own.map((column) => element('cell', { char: `c${column}`, state: `s${column}` }));
    yield `      ${element('row', { id: `r${row}`, otu: `t${row}` }, cells.join(''))}\n`;
  }
  yield '    </matrix>\n  </characters>\n</nexml>\n';
}

import { compareText } from '../../platform/collections.js';
import { literal, textOf } from '../../rdf/term.js';
import type { Connection } from './connection.js';

// How snapshots lie in an engine. The "1" is the version of this layout.

const ROOT = 'http://phenokb.invalid/1/';

export const HOLDS = `${ROOT}holds`;
export const PUBLISHED = `${ROOT}published`;
export const SHOWS = `${ROOT}shows`;
export const UNIT = `${ROOT}unit`;
export const PIECE = `${ROOT}piece`;
export const HELD_BY = `${ROOT}held-by`;

/** How long an engine has for a query that reads a few triples. */
export const CHECK_SECONDS = 5;

/** How far saved statements have been worked into a snapshot. */
export interface Shown {
  /** How many steps have changed its graphs. */
  readonly steps: number;
  /** How many of the journal's records they show. */
  readonly records: number;
}

/** One snapshot in the engine. */
export interface Holding {
  /** What its minted IRIs and its graphs' names start with, in place of a server's base. It is a graph too. */
  readonly base: string;
  /** Counts up with each switch. Undefined until all of it is there. */
  readonly turn: number | undefined;
  readonly shown: Shown;
}

export function rootOf({ settings }: Connection): string {
  return `${ROOT}${settings.name}/`;
}

/** The one in service first, and those that are not whole last. */
export async function holdingsIn(connection: Connection, seconds?: number): Promise<Holding[]> {
  const rows = await connection.few(
    `SELECT ?base ?turn ?shows { GRAPH ?base { <${rootOf(connection)}> <${HOLDS}> ?base OPTIONAL { ?base <${PUBLISHED}> ?turn } OPTIONAL { ?base <${SHOWS}> ?shows } } }`,
    { seconds },
  );
  const all = rows.map(({ base, turn, shows = '"0 0"' }) => {
    const [steps = 0, records = 0] = textOf(shows).split(' ').map(Number);
    return {
      base: base!,
      turn: turn === undefined ? undefined : Number(textOf(turn)),
      shown: { steps, records },
    };
  });
  all.sort((a, b) => b.shown.steps - a.shown.steps);
  all.sort((a, b) => (b.turn ?? 0) - (a.turn ?? 0) || compareText(a.base, b.base));
  return all.filter(({ base }, index) => all.findIndex((other) => other.base === base) === index);
}

/**
 * A snapshot's own files go in too, as base 64, so that a server needs no disk to give dumps and
 * downloads, which must not have their literals rewritten by an engine.
 */
export const FILE_PIECE_BYTES = 192 * 1024;

/**
 * Every triple goes in here too, once. With a default graph made of many, Virtuoso gives a triple
 * once for each, and takes minutes over what it otherwise answers in milliseconds.
 */
export const mergedGraph = (base: string): string => `${base}merged`;

export const filesGraph = (base: string): string => `${base}files`;

/** What is kept beside a snapshot that saved statements change. The "1" is the version of these graphs. */
export function savedGraphs(base: string): Record<'steps' | 'added' | 'hidden', string> {
  const start = `${base}saved/1/`;
  return {
    steps: `${start}steps`,
    // Every triple that has ever been added, and every one of the snapshot's that has been taken out.
    added: `${start}added`,
    hidden: `${start}hidden`,
  };
}

/** These last while one step is taken. Virtuoso would plan for a graph that is used again by what it once held. */
export function stepGraphs(
  base: string,
  step: number,
): Record<'newInferred' | 'newStatements' | 'oldTriples' | 'oldUnits', string> {
  const start = `${base}saved/1/step-${step}/`;
  return {
    newInferred: `${start}new-inferred`,
    newStatements: `${start}new-statements`,
    oldTriples: `${start}old-triples`,
    oldUnits: `${start}old-units`,
  };
}

export function pieceOf(base: string, file: string, index: number): string {
  return `<${base}files/${file}/${index}> <${ROOT}bytes>`;
}

export function textOfPiece(bytes: Uint8Array): string {
  return literal(Buffer.from(bytes).toString('base64'));
}

/** A file's last piece is the one that is short, even if that leaves it empty. */
export async function readFileIn(
  connection: Connection,
  base: string,
  file: string,
): Promise<Buffer> {
  const pieces: Buffer[] = [];
  do {
    const [row] = await connection.few(
      `SELECT ?piece { GRAPH <${filesGraph(base)}> { ${pieceOf(base, file, pieces.length)} ?piece } }`,
    );
    pieces.push(Buffer.from(textOf(row?.piece ?? '""'), 'base64'));
  } while (pieces.at(-1)!.length === FILE_PIECE_BYTES);
  return Buffer.concat(pieces);
}

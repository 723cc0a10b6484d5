import { z } from 'zod';
import { literal, textOf } from '../../rdf/term.js';
import type { Connection } from './connection.js';
import { CHECK_SECONDS, HELD_BY, rootOf } from './layout.js';
import { LineLog } from './line-log.js';

const HOLDER = z.object({
  /** New each time that the journal is claimed, so that a copy of its folder cannot claim it too. */
  token: z.string(),
  /** Those of the last server to claim it. */
  base: z.string().optional(),
  url: z.string().optional(),
});

export type Holder = z.infer<typeof HOLDER>;

/** The engine's copy of the journal, which outlasts any snapshot, and who may add to it. */
export class JournalCopy {
  readonly lines: LineLog;
  private readonly graph: string;

  constructor(private readonly connection: Connection) {
    this.lines = new LineLog(connection, `${rootOf(connection)}saved/1/journal`);
    this.graph = `${rootOf(connection)}saved/1/holder`;
  }

  async holder(): Promise<Holder | undefined> {
    const { connection, graph } = this;
    const rows = await connection.few(
      `SELECT ?holder { GRAPH <${graph}> { <${graph}> <${HELD_BY}> ?holder } }`,
      { seconds: Math.min(CHECK_SECONDS, connection.settings.timeout) },
    );
    // Two claims that came together may both be there, and all must agree on which counts.
    const [first] = rows.map(({ holder }) => textOf(holder!)).sort();
    return first === undefined ? undefined : HOLDER.parse(JSON.parse(first));
  }

  async setHolder(holder: Holder): Promise<void> {
    const { connection, graph } = this;
    const text = literal(JSON.stringify(holder));
    await connection.write('PUT', graph, `<${graph}> <${HELD_BY}> ${text} .`);
  }
}

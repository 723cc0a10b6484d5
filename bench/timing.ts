import { once } from 'node:events';
import { Agent, request, type IncomingMessage } from 'node:http';
import { median } from './report.js';

const agent = new Agent({ keepAlive: true });

export interface Call {
  readonly url: string;
  readonly body?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** Not `fetch`, whose own time is as much as a quick server's. */
export async function call({ url, body, headers }: Call): Promise<Buffer> {
  const sent = request(url, { agent, method: body === undefined ? 'GET' : 'POST', headers }).end(
    body,
  );
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  const pieces: Buffer[] = [];
  response.on('data', (piece: Buffer) => pieces.push(piece));
  await once(response, 'end');
  if (response.statusCode! >= 300)
    throw new Error(
      `${url.slice(0, 200)} gave ${response.statusCode}: ${Buffer.concat(pieces).toString().slice(0, 300)}`,
    );
  return Buffer.concat(pieces);
}

export async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * The median milliseconds of each call, to its last byte. They take turns, so that a change in the
 * machine's speed falls on all alike, and the first third of the rounds only warms up.
 */
export async function timeInTurn(
  calls: readonly Call[],
  { milliseconds = 3000, most = 900 } = {},
): Promise<number[]> {
  const rounds: number[][] = [];
  for (
    const end = performance.now() + milliseconds;
    rounds.length < 4 || (rounds.length < most && performance.now() < end);
  ) {
    const round = [];
    for (const one of calls) round.push(await timeOf(() => call(one)));
    rounds.push(round);
  }
  return calls.map((_, index) =>
    median(rounds.slice(rounds.length / 3).map((round) => round[index]!)),
  );
}

import type { IncomingHttpHeaders, RequestOptions } from 'node:http';
import { responseTo } from '../../platform/http-request.js';

export interface Exchanged {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly text: string;
}

/** Virtuoso names each graph of the dataset in a header of its answer, which is more than `fetch` takes. */
const MAX_HEADER_BYTES = 4 * 1024 ** 2;

/** One request, with the whole of its answer. It follows no redirect, which might take a password elsewhere. */
export async function exchange(
  url: URL,
  options: RequestOptions,
  body: string | undefined,
): Promise<Exchanged> {
  const response = await responseTo(
    url,
    { ...options, maxHeaderSize: MAX_HEADER_BYTES },
    { body, onlyReads: body?.startsWith('query=') ?? false },
  );
  const pieces: Buffer[] = [];
  for await (const piece of response) pieces.push(piece as Buffer);
  return {
    status: response.statusCode!,
    headers: response.headers,
    text: Buffer.concat(pieces).toString(),
  };
}

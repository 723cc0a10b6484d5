import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { entry } from '../platform/collections.js';

/** How long requests may keep a replaced snapshot in memory. */
export interface Patience {
  /** For a client that has stopped reading its answer, or sending its request. */
  readonly stalledSeconds: number;
  readonly totalSeconds: number;
}

const PATIENCE: Patience = { stalledSeconds: 60, totalSeconds: 3600 };
const CHECK_MILLISECONDS = 100;

interface Exchange {
  response: ServerResponse;
  readonly release: () => void;
  bytes?: number;
  movedAt?: number;
}

/** The requests that are still being answered. */
export class InFlight {
  // A connection's answers go out in order, so its last one stands for them all.
  private readonly exchanges = new Map<Socket, Exchange>();

  add(response: ServerResponse): void {
    const { socket } = response.req;
    const exchange = this.exchanges.get(socket) ?? this.watch(socket, response);
    exchange.response = response;
    response.once('close', () => exchange.response === response && exchange.release());
  }

  /** Waits for them all, and cuts the connections that outlast `patience`. */
  async finished({ stalledSeconds, totalSeconds }: Patience = PATIENCE): Promise<void> {
    const start = performance.now();
    while (this.exchanges.size > 0) {
      const now = performance.now();
      for (const [socket, exchange] of this.exchanges) {
        const { response } = exchange;
        // An answer that is all written needs the data no longer, however slowly it is read.
        if (response.writableEnded && response.socket) {
          exchange.release();
          continue;
        }
        // A query that is queued or running is silent too, but that is not the client's doing.
        const awaitsClient = socket.writableNeedDrain || !response.req.complete;
        const bytes = socket.bytesRead + socket.bytesWritten;
        if (!awaitsClient || bytes !== exchange.bytes) exchange.movedAt = now;
        exchange.bytes = bytes;
        if (now - exchange.movedAt! > stalledSeconds * 1000 || now - start > totalSeconds * 1000) {
          socket.destroy();
          exchange.release();
        }
      }
      await delay(CHECK_MILLISECONDS);
    }
  }

  /** Stops waiting for them. */
  forget(): void {
    for (const { release } of this.exchanges.values()) release();
  }

  private watch(socket: Socket, response: ServerResponse): Exchange {
    const release = (): void => {
      socket.off('close', release);
      if (this.exchanges.get(socket) === exchange) this.exchanges.delete(socket);
    };
    const exchange: Exchange = { response, release };
    socket.on('close', release);
    this.exchanges.set(socket, exchange);
    return exchange;
  }
}

const queued = new WeakMap<Socket, Set<ServerResponse>>();

/** An answer that waits its turn on a connection is not told when that closes, and would be in hand for ever. */
export function closeWithConnection(response: ServerResponse): void {
  if (response.socket) return;
  const { socket } = response.req;
  const waiting = entry(queued, socket, () => {
    const all = new Set<ServerResponse>();
    socket.once('close', () => all.forEach((one) => one.destroy().emit('close')));
    return all;
  });
  waiting.add(response);
  response.once('socket', () => waiting.delete(response));
}

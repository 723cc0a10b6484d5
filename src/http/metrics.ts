import type { IncomingMessage, ServerResponse } from 'node:http';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Log } from '../platform/log.js';

/** What a route has told of a request. */
export interface Noted {
  /** Its pattern, such as /term/{id}. */
  route?: string;
  cache?: 'hit' | 'miss';
}

/** Counts a server's requests, in Prometheus's terms, and logs each if asked to. It outlasts any one snapshot. */
export class Metrics {
  /** How many requests are being answered. */
  inFlight = 0;

  readonly registry = new Registry();
  private readonly registers = [this.registry];
  private readonly requests = new Counter({
    name: 'phenokb_requests_total',
    help: 'Requests, by route and status. One whose answer was cut off has the status 0.',
    labelNames: ['route', 'status'],
    registers: this.registers,
  });
  private readonly seconds = new Histogram({
    name: 'phenokb_request_seconds',
    help: 'The time to the last byte.',
    labelNames: ['route'],
    buckets: [0.002, 0.01, 0.05, 0.25, 1, 5, 30],
    registers: this.registers,
  });
  private readonly cache = new Counter({
    name: 'phenokb_cache_total',
    help: 'Answers that were in the cache, and that were not.',
    labelNames: ['result'],
    registers: this.registers,
  });
  readonly replacements = new Counter({
    name: 'phenokb_worker_replacements_total',
    help: 'Query workers that have been replaced.',
    registers: this.registers,
  });

  constructor(private readonly accessLog: Log | undefined) {
    this.gauge(
      'phenokb_requests_in_flight',
      'Requests that are being answered.',
      () => this.inFlight,
    );
    this.gauge('process_resident_memory_bytes', 'Resident memory, with all workers.', () =>
      process.memoryUsage.rss(),
    );
    this.gauge(
      'process_cpu_seconds_total',
      'User and system CPU time.',
      () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6,
    );
  }

  gauge(name: string, help: string, read: () => number): void {
    new Gauge({
      name,
      help,
      registers: this.registers,
      collect() {
        this.set(read());
      },
    });
  }

  watch(
    request: IncomingMessage & { route?: { path: unknown } },
    response: ServerResponse & { locals?: Noted },
  ): void {
    const start = performance.now();
    // Routers change it. A query may hold what a user would not want kept, so it is not logged.
    const [path] = request.url!.split('?', 1);
    this.inFlight++;
    response.once('close', () => {
      this.inFlight--;
      const { route = patternOf(request.route?.path, path!), cache } = response.locals ?? {};
      const [status, milliseconds] = [
        response.writableFinished ? response.statusCode : 0,
        performance.now() - start,
      ];
      this.requests.inc({ route, status });
      this.seconds.observe({ route }, milliseconds / 1000);
      if (cache) this.cache.inc({ result: cache });
      this.accessLog?.info?.(
        {
          method: request.method,
          path,
          route,
          status,
          milliseconds: Math.round(milliseconds),
          cache,
        },
        'Answered',
      );
    });
  }
}

/** A route that is a regular expression goes by the word that its paths start with. */
function patternOf(route: unknown, path: string): string {
  if (route === undefined) return 'other';
  return typeof route === 'string' ? route : /^\/(?:\.well-known\/)?[a-z]*/.exec(path)![0];
}

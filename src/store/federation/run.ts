import { RdfjsSource } from '../patterns/rdfjs-source.js';
import { BLANK, fetchAllowed } from './fetching.js';
import type { LocalData } from './messages.js';

export type AskServer = <Name extends keyof LocalData>(
  name: Name,
  ...given: Parameters<LocalData[Name]>
) => ReturnType<LocalData[Name]>;

/** Why a run ended early. */
export type Halt =
  { readonly needsPatterns: true } | { readonly error: unknown; readonly endpoint?: string };

/**
 * All that one run of a federated query reads. Comunica takes some failures for the end of the
 * results, and throws others where none can catch them. So it is never told of one: the run halts,
 * and what Comunica is waiting for never comes.
 */
export class Run {
  readonly halted: Promise<Halt>;
  readonly fetch: typeof fetch;

  /** The server's own data one pattern at a time, with blank nodes that keep their labels. */
  readonly patterns = new RdfjsSource(() => ({
    count: (pattern) => this.guarded(() => this.ask('count', pattern)),
    slice: (pattern, slice) => this.guarded(() => this.ask('slice', pattern, slice)),
  }));

  private settle: (halt: Halt) => void = () => {};
  private isOver = false;
  private hasGivenBlanks = false;

  constructor(
    allowed: readonly string[],
    private readonly ask: AskServer,
  ) {
    this.halted = new Promise((resolve) => (this.settle = resolve));
    const send = fetchAllowed(
      allowed,
      (query) => this.guarded(() => this.askWhole(query)),
      (endpoint, error) => this.halt({ error, endpoint }),
    );
    this.fetch = (...request) => (this.isOver ? never() : send(...request));
  }

  /** Nothing more is read for it. */
  end(): void {
    this.isOver = true;
  }

  /**
   * A whole part of the query at once, which is far quicker than by patterns. But a blank node's
   * label holds only within one answer, so the run halts if one is sent back or a second answer has any.
   */
  private async askWhole(query: string): Promise<Response> {
    if (this.hasGivenBlanks && query.includes(BLANK)) return this.halt({ needsPatterns: true });
    const { body, mediaType } = await this.ask('query', query);
    const text = new TextDecoder().decode(body);
    if (text.includes(mediaType.endsWith('json') ? '"bnode"' : '_:')) {
      if (this.hasGivenBlanks) return this.halt({ needsPatterns: true });
      this.hasGivenBlanks = true;
    }
    return new Response(text, { headers: { 'content-type': mediaType } });
  }

  private async guarded<T>(read: () => Promise<T>): Promise<T> {
    if (this.isOver) return never();
    return read().catch((error: unknown) => this.halt({ error }));
  }

  private halt(halt: Halt): Promise<never> {
    this.end();
    this.settle(halt);
    return never();
  }
}

const never = (): Promise<never> => new Promise(() => {});

import { PhenokbError } from '../platform/errors.js';
import { isUrl, type Backend, type Matcher } from './backend.js';
import type { EditedFile } from './edited-file.js';
import type { LocalOptions, Origin } from './local-origin.js';

/** What a knowledge base was opened from, and what answers for it as it now stands. */
export class Opened {
  readonly location: string;
  /** Undefined unless it is one ontology. */
  readonly edited: EditedFile | undefined;

  private loading: Promise<Backend> | undefined;
  private readonly retired: Promise<unknown>[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private isClosed = false;

  private constructor(private readonly origin: Origin) {
    this.location = origin.location;
    this.edited = origin.edited;
  }

  /** Neither kind loads the other's code, so a server is asked at once. */
  static async from(location: string | URL, options: LocalOptions = {}): Promise<Opened> {
    if (typeof location === 'string' && !isUrl(location))
      return new Opened(await (await import('./local-origin.js')).localOrigin(location, options));
    const { RemoteServices } = await import('./remote/services.js');
    const remote = await RemoteServices.open(String(location));
    return new Opened({ location: String(location), load: () => Promise.resolve(remote) });
  }

  /** Edits are reasoned over when something is next asked, so that many of them cost one build. */
  async use<T>(work: (backend: Backend) => Promise<T>): Promise<T> {
    this.checkOpen();
    const result = (this.loading ??= this.origin.load()).then(work);
    this.running.add(result);
    return result.finally(() => this.running.delete(result));
  }

  /** For one question, which may be read slice by slice, and so must not see two states of the data. */
  patterns(): Matcher {
    let first: Matcher | undefined;
    const change = this.edited ? 'The ontology was edited' : "The server's data changed";
    const current = async (backend: Backend): Promise<Matcher> => {
      const matcher = await backend.patterns();
      if ((first ??= matcher) === matcher) return matcher;
      throw new PhenokbError(`${change} while a match was being read.`);
    };
    return {
      count: (pattern) => this.use(async (backend) => (await current(backend)).count(pattern)),
      slice: (pattern, slice) =>
        this.use(async (backend) => {
          const quads = await (await current(backend)).slice(pattern, slice);
          // A server's data may change in the middle of a slice.
          await current(backend);
          return quads;
        }),
    };
  }

  edit(change: (file: EditedFile) => void): void {
    change(this.editable());
    this.retire();
  }

  editable(): EditedFile {
    this.checkOpen();
    if (this.edited) return this.edited;
    throw new PhenokbError(
      isUrl(this.location)
        ? `${this.location} is a server, whose ontologies cannot be edited from here. Open the ontology's file, or a copy made with save(path).`
        : `Only one ontology file can be edited, and ${this.location} is not one.`,
    );
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.retire();
    await Promise.all(this.retired);
  }

  private retire(): void {
    const { loading } = this;
    this.loading = undefined;
    if (!loading) return;
    this.retired.push(
      Promise.allSettled(this.running)
        .then(() => loading)
        .then(
          (backend) => backend.close(),
          () => {},
        ),
    );
  }

  private checkOpen(): void {
    if (this.isClosed) throw new PhenokbError('The knowledge base has been closed.');
  }
}

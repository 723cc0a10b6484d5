import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from '../assembly/build.js';
import { listed } from '../build/check/inspection.js';
import { Journal } from '../curation/journal.js';
import type { Saved } from '../curation/saved.js';
import { checkText, type NewTerm } from '../edit/editor.js';
import { openForEditing, writeWhole, type OpenedFile } from '../edit/files.js';
import { quote } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';
import { inTemporaryFolder } from '../platform/temporary.js';
import { isFullIri } from '../rdf/iri.js';
import { Prefixes, prefixOf } from '../rdf/prefixes.js';
import { holdsSnapshot } from '../snapshot/manifest.js';
import { readSnapshot, type Snapshot } from '../snapshot/reader.js';
import type { Patterns } from '../store/patterns/patterns.js';
import { LocalServices } from './local-services.js';

/** What a knowledge base was opened from, with its edits, and the services over it as it now stands. */
export class Opened {
  private loading: Promise<LocalServices> | undefined;
  private readonly retired: Promise<unknown>[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private isEdited = false;
  private isClosed = false;

  private constructor(
    readonly path: string,
    private readonly first: Snapshot,
    /** Undefined unless it is one ontology. */
    readonly file: OpenedFile | undefined,
    private readonly saved?: Saved,
  ) {}

  static async from(path: string, language?: string): Promise<Opened> {
    if (await holdsSnapshot(path))
      return new Opened(
        path,
        await readSnapshot(path),
        undefined,
        (await Journal.open(path)).saved,
      );
    const snapshot = await snapshotOf(path);
    const { sources, prefixes } = snapshot.manifest;
    const isSource = statSync(path).isFile() && sources[0]!.name === basename(path);
    return new Opened(
      path,
      snapshot,
      isSource
        ? await openForEditing(path, path, new Prefixes(Object.entries(prefixes)), language)
        : undefined,
    );
  }

  /** Edits are reasoned over when something is next asked, so that many of them cost one build. */
  async use<T>(work: (services: LocalServices) => Promise<T>): Promise<T> {
    this.checkOpen();
    const result = (this.loading ??= this.load()).then(work);
    this.running.add(result);
    return result.finally(() => this.running.delete(result));
  }

  /** For one question, which may be read slice by slice, and so must not see two states of the data. */
  patterns(): Pick<Patterns, 'count' | 'slice'> {
    let first: Patterns | undefined;
    return {
      count: (pattern) => this.use(({ patterns }) => patterns.count(pattern)),
      slice: (pattern, slice) =>
        this.use(({ patterns }) => {
          if ((first ??= patterns) !== patterns)
            throw new PhenokbError('The ontology was edited while a match was being read.');
          return patterns.slice(pattern, slice);
        }),
    };
  }

  create(term: NewTerm): void {
    const { editor } = this.editable();
    const { id, name, definition, parents = [] } = term;
    if (!Array.isArray(term.parents ?? []))
      throw new PhenokbError('The parents must be a list of ids.');
    for (const other of [id, ...parents]) {
      checkText('id', other);
      if (/\s/.test(other) || !(prefixOf(other) ?? isFullIri(other)))
        throw new PhenokbError(`${quote(other)} is neither a CURIE nor an IRI.`);
    }
    checkText('name', name);
    if (definition !== undefined) checkText('definition', definition);
    if (editor.has(id)) throw new PhenokbError(`${id} exists already.`);
    const owner = editor.ownerOf(id);
    if (owner) throw new PhenokbError(`${id} exists already, as another id of ${owner}.`);
    // A parent may be another ontology's, but one with the new term's own prefix is a slip.
    const missing = parents.find(
      (parent) => !editor.has(parent) && prefixOf(parent) === prefixOf(id),
    );
    if (missing) throw new PhenokbError(`The parent ${missing} is not in ${this.path}.`);
    editor.create(term);
    this.changed();
  }

  relabel(id: string, name: string): void {
    checkText('name', name);
    this.holding(id).editor.relabel(id, name);
    this.changed();
  }

  remove(id: string, unlink: boolean): void {
    const { editor } = this.holding(id);
    const users = unlink ? [] : editor.usersOf(id);
    if (users.length > 0)
      throw new PhenokbError(
        `${id} is used by ${listed(users)}. Pass { unlink: true } to delete those axioms too.`,
      );
    editor.remove(id);
    this.changed();
  }

  editable(): OpenedFile {
    this.checkOpen();
    if (!this.file)
      throw new PhenokbError(`Only one ontology file can be edited, and ${this.path} is not one.`);
    return this.file;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.changed();
    await Promise.all(this.retired);
  }

  private holding(id: string): OpenedFile {
    checkText('id', id);
    if (!this.editable().editor.has(id))
      throw new PhenokbError(`No term of ${this.path} has the id ${quote(id)}.`);
    return this.editable();
  }

  private changed(): void {
    const { loading } = this;
    this.loading = undefined;
    this.isEdited = true;
    if (!loading) return;
    this.retired.push(
      Promise.allSettled(this.running)
        .then(() => loading)
        .then(
          (services) => services.close(),
          () => {},
        ),
    );
  }

  private async load(): Promise<LocalServices> {
    if (!this.isEdited) return LocalServices.open(this.first, this.saved);
    const text = await this.file!.editor.text();
    const snapshot = await inTemporaryFolder(async (folder) => {
      const path = join(folder, basename(this.path));
      await writeWhole(path, [text]);
      return snapshotOf(path);
    });
    return LocalServices.open(snapshot);
  }

  private checkOpen(): void {
    if (this.isClosed) throw new PhenokbError('The knowledge base has been closed.');
  }
}

function snapshotOf(input: string): Promise<Snapshot> {
  return inTemporaryFolder(async (out) => readSnapshot((await build(input, { out })).directory));
}

import { listed } from '../build/check/inspection.js';
import { checkText, type NewTerm } from '../edit/editor.js';
import type { OpenedFile } from '../edit/files.js';
import { quote } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';
import { isFullIri } from '../rdf/iri.js';
import { prefixOf } from '../rdf/prefixes.js';

/** One ontology file, and the checks on each edit of it. */
export class EditedFile {
  isEdited = false;

  constructor(
    readonly path: string,
    readonly file: OpenedFile,
  ) {}

  create(term: NewTerm): void {
    const { editor } = this.file;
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
    this.isEdited = true;
  }

  relabel(id: string, name: string): void {
    checkText('name', name);
    this.holding(id).editor.relabel(id, name);
    this.isEdited = true;
  }

  remove(id: string, unlink: boolean): void {
    const { editor } = this.holding(id);
    const users = unlink ? [] : editor.usersOf(id);
    if (users.length > 0)
      throw new PhenokbError(
        `${id} is used by ${listed(users)}. Pass { unlink: true } to delete those axioms too.`,
      );
    editor.remove(id);
    this.isEdited = true;
  }

  private holding(id: string): OpenedFile {
    checkText('id', id);
    if (!this.file.editor.has(id))
      throw new PhenokbError(`No term of ${this.path} has the id ${quote(id)}.`);
    return this.file;
  }
}

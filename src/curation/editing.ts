import type { TypedStatement } from '../build/link/statement-graph.js';
import { SEVERITIES, quote } from '../formats/problem.js';
import { faultOf, type StatementFile } from '../formats/statements/statement.js';
import { entry } from '../platform/collections.js';
import { mint, mintedId } from '../rdf/minted.js';
import type { Lexicon } from '../services/lexicon.js';
import type { Services } from '../services/services.js';
import { check, type Remark } from './checking.js';
import type { Change } from './journal-format.js';
import type { Journal } from './journal.js';
import { LexiconNaming } from './lexicon-naming.js';
import { clashes, unfitIds } from './new-ids.js';
import { CurationError } from './refusal.js';
import type { LiveVersion } from './saved.js';

/** A remark, with the place in the batch of the statement that it is about, from 0. */
type Placed = Remark & { readonly index?: number; readonly line?: number };

export interface Outcome {
  /** One for each statement that was sent, in order. */
  readonly statements: readonly {
    id: string;
    version: number;
    status: 'created' | 'unchanged' | 'replaced' | 'deleted';
  }[];
  readonly warnings: readonly Placed[];
}

export interface Request {
  readonly author: string;
  readonly isDryRun: boolean;
}

/** The versions that a request may change: any, if it is undefined. */
export type Expected = readonly number[] | undefined;

const MOST_NAMED = 3;

/** Decides what each request changes, by one snapshot's terms. */
export class Editing {
  /** What each statement says now, when its terms may have moved since it was saved. */
  private readonly contents = new WeakMap<LiveVersion, string>();
  private readonly lexicon: Lexicon;
  private readonly naming: LexiconNaming;

  constructor(
    private readonly journal: Journal,
    { lexicon, context, setup }: Services,
  ) {
    this.lexicon = lexicon;
    this.naming = new LexiconNaming(lexicon, context.prefixes, setup.base);
  }

  async save(file: StatementFile, request: Request): Promise<Outcome> {
    const { statements, warnings } = this.checked(file);
    const { saved } = this.journal;
    const results: Outcome['statements'][number][] = [];
    await this.commit(request, () => {
      const own = this.byContent(request.author);
      return statements.flatMap((statement) => {
        const content = JSON.stringify(statement);
        const known = own.get(content);
        const { id, version } = known ?? this.newId(request.author, content);
        results.push({
          id,
          version: version ?? saved.history(id).length + 1,
          status: known ? 'unchanged' : 'created',
        });
        own.set(content, results.at(-1)!);
        return known ? [] : { id, statement };
      });
    });
    return { statements: results, warnings };
  }

  /** Throws unless the statement is there, and is this author's. */
  checkAuthor(id: string, request: Request): void {
    this.own(id, undefined, request);
  }

  async replace(
    id: string,
    file: StatementFile,
    expected: Expected,
    request: Request,
  ): Promise<Outcome> {
    this.own(id, expected, request);
    const { statements, warnings } = this.checked(file);
    if (statements.length > 1)
      throw new CurationError(
        'invalid',
        `One statement can be replaced only by one, and ${statements.length} were sent.`,
      );
    let result: Outcome['statements'][number];
    await this.commit(request, () => {
      const { version } = this.own(id, expected, request);
      const twin = this.byContent(request.author).get(JSON.stringify(statements[0]));
      if (twin && twin.id !== id)
        throw new CurationError(
          'duplicate',
          `Your statement ${twin.id} says that already. Delete one of the two instead.`,
        );
      result = twin
        ? { id, version, status: 'unchanged' }
        : { id, version: version + 1, status: 'replaced' };
      return twin ? [] : [{ id, statement: statements[0] }];
    });
    return { statements: [result!], warnings };
  }

  async remove(id: string, expected: Expected, request: Request): Promise<Outcome> {
    let version = 0;
    await this.commit(request, () => {
      version = this.own(id, expected, request).version + 1;
      return [{ id }];
    });
    return { statements: [{ id, version, status: 'deleted' }], warnings: [] };
  }

  private async commit({ author, isDryRun }: Request, decide: () => Change[]): Promise<void> {
    if (isDryRun) decide();
    else await this.journal.commit(author, decide);
  }

  private own(id: string, expected: Expected, { author }: Request): LiveVersion {
    const { saved } = this.journal;
    const found = saved.live.get(id);
    if (!found)
      throw new CurationError(
        'unknown',
        saved.history(id).length > 0
          ? `The statement ${id} has been deleted.`
          : `No statement has the id ${quote(id)}.`,
      );
    if (found.author !== author)
      throw new CurationError(
        'not-author',
        `The statement ${id} is ${found.author}'s, and only its author can change it.`,
      );
    if (expected && !expected.includes(found.version))
      throw new CurationError(
        'stale-version',
        `The statement ${id} is now at version ${found.version}, which If-Match does not name. Load it again.`,
      );
    return found;
  }

  private byContent(author: string): Map<string, { id: string; version: number }> {
    const found = new Map<string, LiveVersion>();
    const { live, setAside } = this.journal.saved;
    for (const version of live.values()) {
      if (version.author !== author || setAside.has(version)) continue;
      found.set(
        entry(this.contents, version, () => this.contentOf(version)),
        version,
      );
    }
    return found;
  }

  private contentOf({ statement }: LiveVersion): string {
    try {
      return JSON.stringify(check({ statement, faults: [] }, this.lexicon).statement);
    } catch {
      // It is no twin of any that can be saved, and must not keep its author from saving those.
      return '';
    }
  }

  /** It follows from the first content, unless a statement that has since been replaced has that id. */
  private newId(author: string, content: string): { id: string; version?: number } {
    for (let repeat = 1; ; repeat++) {
      const id = mintedId(mint('statement', author, content, repeat));
      if (!this.journal.saved.live.has(id)) return { id };
    }
  }

  /** All of the statements, or else an error that names each bad one. */
  private checked({ drafts, problems }: StatementFile): {
    statements: TypedStatement[];
    warnings: Placed[];
  } {
    const errors: Placed[] = [];
    const warnings = new Map<string, Placed>();
    for (const problem of problems) {
      if (SEVERITIES[problem.kind] === 'error')
        errors.push({ line: problem.line, message: faultOf(problem).message });
      else warnings.set(problem.message, { line: problem.line, message: problem.message });
    }
    const kinds = new Map<string, string>();
    const statements = drafts.map((draft, index) => {
      const found = check(draft, this.lexicon);
      const faults =
        found.faults.length > 0
          ? found.faults
          : [...clashes(found.statement, kinds), ...unfitIds(found.statement, this.naming)];
      for (const fault of faults) errors.push({ index, line: draft.line, ...fault });
      for (const warning of found.warnings)
        entry(warnings, warning.message, () => ({ index, line: draft.line, ...warning }));
      return found.statement;
    });
    if (errors.length + statements.length === 0)
      errors.push({ message: 'there is no statement in what was sent' });
    if (errors.length === 0) return { statements, warnings: [...warnings.values()] };

    const named = errors.slice(0, MOST_NAMED).map(({ index, line, message }) => {
      const where = [index !== undefined && `statement ${index + 1}`, line && `line ${line}`]
        .filter(Boolean)
        .join(', ');
      return `${where ? `In ${where}: ${message}` : message.replace(/^./, (first) => first.toUpperCase())}.`;
    });
    const more = errors.length > MOST_NAMED ? ` "errors" lists all ${errors.length} faults.` : '';
    throw new CurationError('invalid', `Nothing was saved. ${named.join(' ')}${more}`, {
      errors: errors.map((error) => ({ ...error })),
    });
  }
}

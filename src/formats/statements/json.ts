import { readJson } from '../json.js';
import { BrokenFileError, quote, type Problem } from '../problem.js';
import type { Bytes } from '../text.js';
import { draftOf, type StatementFile } from './statement.js';

/** What the server adds to its answers. It is passed over, so that an answer can be sent back. */
const ADDED_TO_LIST = ['@context', 'total', 'queryable'];
const ADDED_TO_STATEMENT = ['id', 'author', 'version', 'created', 'modified'];

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads `{"statements": [...]}`, or one statement by itself. */
export async function readJsonStatements(bytes: Bytes): Promise<StatementFile> {
  const json = await readJson(bytes);
  const { statements, ...others } = !isRecord(json)
    ? {}
    : 'subject' in json && !('statements' in json)
      ? { statements: [json] }
      : json;
  if (!Array.isArray(statements))
    throw new BrokenFileError(
      'The JSON must be an object such as {"statements": [{"subject": …, "entity": …, "quality": …}]}.',
    );
  const problems = Object.keys(others)
    .filter((key) => !ADDED_TO_LIST.includes(key))
    .map((key): Problem => ({
      kind: 'unsupported-content',
      message: `The key ${quote(key)} beside "statements" is not known.`,
    }));
  const drafts = statements.map((member: unknown) =>
    isRecord(member)
      ? draftOf(Object.entries(member).filter(([key]) => !ADDED_TO_STATEMENT.includes(key)))
      : {
          ...draftOf([]),
          faults: [{ kind: 'bad-value', message: 'it is not an object' } as const],
        },
  );
  return { drafts, problems };
}

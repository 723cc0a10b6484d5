import { STATEMENT_FORMATS } from '../formats/statements/formats.js';
import { FIELDS } from '../formats/statements/statement.js';
import type { JsonObject } from '../services/json.js';

const TEXT = { type: 'string' };
const TYPED: Partial<Record<string, JsonObject>> = {
  genes: { type: 'array', items: TEXT },
  count: { type: 'integer', minimum: 0 },
  measurement: { type: 'number' },
};

export const SECURITY_SCHEMES = { token: { type: 'http', scheme: 'bearer' } };

const object = (properties: JsonObject, required: string[]): JsonObject => ({
  type: 'object',
  properties,
  required,
});

/** By path, the operations that log in and change statements. */
export function curationOperations(refusal: JsonObject): Record<string, JsonObject> {
  const fields = Object.entries(FIELDS).map(
    ([name, description]) => [name, { ...(TYPED[name] ?? TEXT), description }] as const,
  );
  const content = {
    ...Object.fromEntries(Object.values(STATEMENT_FORMATS).map(({ mediaType }) => [mediaType, {}])),
    'application/json': {
      schema: object(
        { statements: { type: 'array', items: object(Object.fromEntries(fields), ['subject']) } },
        ['statements'],
      ),
    },
  };
  const operation = (operationId: string, description: string, more: JsonObject): JsonObject => ({
    operationId,
    description,
    security: [{ token: [] }],
    responses: { '2XX': { description: 'It is done, and on the disk.' }, default: refusal },
    ...more,
  });
  const dryRun = {
    name: 'dry_run',
    in: 'query',
    description: 'Only validate.',
    schema: { type: 'boolean', default: false },
  };
  const ofOne = (required: boolean): JsonObject[] => [
    { name: 'id', in: 'path', required: true, schema: TEXT },
    { name: 'If-Match', in: 'header', required, schema: TEXT },
    dryRun,
  ];
  const requestBody = { required: true, content };
  const credentials = {
    'application/json': {
      schema: object({ username: TEXT, password: TEXT }, ['username', 'password']),
    },
  };
  return {
    '/login': {
      post: operation('login', 'Gives a token and the time that it expires.', {
        security: [],
        requestBody: { required: true, content: credentials },
      }),
    },
    '/logout': { post: operation('logout', 'Revokes the token.', {}) },
    '/statements': {
      post: operation('statements-save', 'Saves all of a batch, or none of it.', {
        parameters: [dryRun],
        requestBody,
      }),
    },
    '/statements/{id}': {
      put: operation('statement-replace', "Replaces one of the user's own statements.", {
        parameters: ofOne(true),
        requestBody,
      }),
      delete: operation('statement-delete', "Deletes one of the user's own statements.", {
        parameters: ofOne(false),
      }),
    },
  };
}

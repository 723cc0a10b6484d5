import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { Router, type Request, type RequestHandler, type Response } from 'express';
import { Editing, type Expected, type Outcome } from '../curation/editing.js';
import { CurationError } from '../curation/refusal.js';
import { detectFormat } from '../formats/detect.js';
import { BrokenFileError, quote } from '../formats/problem.js';
import { STATEMENT_FORMATS, type StatementFormatName } from '../formats/statements/formats.js';
import type { StatementFile } from '../formats/statements/statement.js';
import { headOf } from '../formats/text.js';
import { isObject } from '../services/json.js';
import { FORM, bytesOfBody, textOfBody, typeOfBody } from './bodies.js';
import { clientOf } from './proxies.js';
import { HttpProblem } from './refusal.js';
import { allowOnly, badParameter, onlyValue, parsePairs, queryPairs } from './requests.js';
import type { Site } from './site.js';

const MAX_BATCH_BYTES = 16 * 1024 ** 2;

const UNSENT = {
  message: 'this is saved, and will show once the SPARQL engine has taken it, as /health tells',
};

const STATEMENT = /^STATEMENT:([\da-f]{16})(?:\.[a-z-]+)?$/;

/** Logging in, and changing statements. Reading them is a service like any other. */
export function curationRoutes(site: Site): Router {
  const { journal, logins } = site;
  if (!logins) {
    return Router().all(
      /^\/(?:log(?:in|out)$|curate$|statements\b)/,
      async ({ method, path }, _, next) => {
        if (path.startsWith('/statements') && (method === 'GET' || method === 'HEAD'))
          return next();
        throw await journal.refusal();
      },
    );
  }
  let editing: Editing | undefined;

  /** The token is checked before the body is read. */
  const changing =
    (
      change: (
        edits: Editing,
        request: Request<{ id: string }>,
        by: { author: string; isDryRun: boolean },
        read: () => Promise<StatementFile>,
      ) => Promise<Outcome>,
    ): RequestHandler<{ id: string }> =>
    async (request, response) => {
      const author = await logins.authorOf(tokenOf(request));
      const { isDryRun, format } = settingsOf(request);
      editing ??= new Editing(journal, site.services());
      const outcome = await change(editing, request, { author, isDryRun }, () =>
        statementsIn(request, response, format),
      );
      const created = outcome.statements.filter(({ status }) => status === 'created').length;
      const [only, ...others] = outcome.statements;
      if (others.length === 0 && !isDryRun && only!.status !== 'deleted')
        response.set({
          Location: `${site.base}statements/${only!.id}`,
          ETag: `"${only!.version}"`,
        });
      const warnings = [...outcome.warnings, ...(journal.trouble && !isDryRun ? [UNSENT] : [])];
      response
        .status(created > 0 && !isDryRun ? 201 : 200)
        .json({ dry_run: isDryRun, created, ...outcome, warnings });
    };

  return Router()
    .all('/login', allowOnly('POST'), async (request, response) => {
      const { username, password } = await credentialsIn(request, response);
      const grant = await logins.logIn(username, password, clientOf(request));
      site.prepareToSave();
      response.set('Cache-Control', 'no-store').json(grant);
    })
    .all('/logout', allowOnly('POST'), async (request, response) => {
      await logins.logOut(tokenOf(request));
      response.status(204).end();
    })
    .all(/^\/statements(?:\.json|\/)?$/, allowOnly('GET', 'HEAD', 'POST'))
    .post(
      /^\/statements(?:\.json|\/)?$/,
      changing(async (edits, _, by, read) => edits.save(await read(), by)),
    )
    .all('/statements/:id', allowOnly('GET', 'HEAD', 'PUT', 'DELETE'))
    .get('/statements/:id', (request, response, next) => {
      response.locals.version = journal.saved.live.get(idOf(request))?.version;
      next();
    })
    .put(
      '/statements/:id',
      changing(async (edits, request, by, read) => {
        edits.checkAuthor(idOf(request), by);
        if (!request.get('If-Match'))
          throw new CurationError(
            'no-version',
            'To replace a statement, send its ETag in If-Match, so that no change of it is lost.',
          );
        return edits.replace(idOf(request), await read(), expectedBy(request), by);
      }),
    )
    .delete(
      '/statements/:id',
      changing((edits, request, by) => edits.remove(idOf(request), expectedBy(request), by)),
    );
}

function tokenOf(request: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1];
}

function idOf({ params: { id } }: Request<{ id: string }>): string {
  return id.replace(STATEMENT, 'STATEMENT:$1');
}

/** An ETag starts with the version, whatever its format. A proxy that compresses may have made it weak. */
function expectedBy(request: Request): Expected {
  const header = request.get('If-Match')?.trim();
  return header === undefined || header === '*'
    ? undefined
    : header.split(',').map((tag) => Number(/^\s*(?:W\/)?"?(\d+)(?:-[^"]*)?"?\s*$/.exec(tag)?.[1]));
}

function settingsOf(request: Request): {
  isDryRun: boolean;
  format: StatementFormatName | undefined;
} {
  const pairs = queryPairs(request);
  const [unknown] = pairs.find(([name]) => name !== 'dry_run' && name !== 'format') ?? [];
  if (unknown !== undefined)
    throw badParameter(unknown, 'is not known here. The parameters are: dry_run, format');
  // A bare ?dry_run must not be taken for a real save.
  const isDryRun =
    onlyValue(pairs, 'dry_run')?.toLowerCase() ??
    String(pairs.some(([name]) => name === 'dry_run'));
  if (isDryRun !== 'true' && isDryRun !== 'false')
    throw badParameter('dry_run', `must be true or false, not ${quote(isDryRun)}`);
  const format = onlyValue(pairs, 'format');
  if (format !== undefined && !Object.hasOwn(STATEMENT_FORMATS, format))
    throw badParameter('format', `must be one of ${Object.keys(STATEMENT_FORMATS).join(', ')}`);
  return { isDryRun: isDryRun === 'true', format: format as StatementFormatName | undefined };
}

/** The format is told from the content, as a source's is, since editors label XML in many ways. */
async function statementsIn(
  request: Request,
  response: Response,
  stated: StatementFormatName | undefined,
): Promise<StatementFile> {
  let body = await bytesOfBody(request, response, MAX_BATCH_BYTES);
  if (body[0] === 0x1f && body[1] === 0x8b)
    throw new HttpProblem(415, 'A gzipped body needs the header "Content-Encoding: gzip".');
  try {
    const head = await headOf(Readable.from([body]));
    const found = detectFormat(head, '');
    const labelled = Object.entries(STATEMENT_FORMATS).find(
      ([, { mediaType }]) => mediaType === typeOfBody(request),
    )?.[0] as StatementFormatName | undefined;
    const seen =
      found?.reader === 'statements'
        ? found.format
        : found?.reader === 'nexml'
          ? 'nexml'
          : /^\s*[{[]/.test(head)
            ? 'json'
            : /^\s*(\w+=|$)/.test(head)
              ? 'pheno-syntax'
              : undefined;
    const format = stated ?? seen ?? labelled;
    if (!format)
      throw new HttpProblem(
        415,
        `The body is ${found?.name ?? 'of no known format'}. Send JSON, pheno-xml, OBD-XML, pheno-syntax or NeXML.`,
      );
    // XML names its own encoding.
    if (format === 'json' || format === 'pheno-syntax') body = inUtf8(body, request);
    return await STATEMENT_FORMATS[format].read(Readable.from([body]));
  } catch (error) {
    if (!(error instanceof BrokenFileError)) throw error;
    throw new HttpProblem(
      400,
      `Nothing was saved. ${error.line === undefined ? '' : `Line ${error.line}: `}${error.message}`,
      { line: error.line },
    );
  }
}

/** A client may label all text as Latin-1, so the label counts only for what is not UTF-8. */
function inUtf8(body: Buffer, request: Request): Buffer {
  const charset = /;\s*charset="?([\w-]+)/i.exec(request.get('Content-Type') ?? '')?.[1];
  if (charset === undefined || isUtf8(body)) return body;
  try {
    return Buffer.from(new TextDecoder(charset, { fatal: true }).decode(body));
  } catch {
    // The reader names the line that it cannot decode.
    return body;
  }
}

/** No message here may quote the body. */
async function credentialsIn(
  request: Request,
  response: Response,
): Promise<{ username: string; password: string }> {
  const text = await textOfBody(request, response);
  let given: unknown;
  try {
    given =
      typeOfBody(request) === FORM && !text.startsWith('{')
        ? Object.fromEntries(parsePairs(text))
        : JSON.parse(text);
  } catch {
    // It is refused below.
  }
  const { username, password } = isObject(given)
    ? given
    : { username: undefined, password: undefined };
  if (typeof username !== 'string' || typeof password !== 'string')
    throw new HttpProblem(400, 'The body must be JSON such as {"username": "…", "password": "…"}.');
  return { username, password };
}

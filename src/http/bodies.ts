import { promisify } from 'node:util';
import express, { type Request, type Response } from 'express';
import { quote } from '../formats/problem.js';
import { messageOf } from '../platform/errors.js';
import { isObject } from '../services/json.js';
import type { Service } from '../services/named-queries.js';
import { HttpProblem } from './refusal.js';
import { badParameter, checkedText, parsePairs, type Pairs } from './requests.js';

const MAX_BODY_BYTES = 1024 * 1024;

export const FORM = 'application/x-www-form-urlencoded';
const JSON_TYPE = 'application/json';

export function typeOfBody(request: Request): string {
  return request.get('Content-Type')?.split(';')[0]!.trim().toLowerCase() ?? '';
}

/** The limit is on its size after any `Content-Encoding` is undone. */
export async function bytesOfBody(
  request: Request,
  response: Response,
  limit = MAX_BODY_BYTES,
): Promise<Buffer> {
  await promisify(express.raw({ type: () => true, limit }))(request, response);
  return (request.body as Buffer | undefined) ?? Buffer.alloc(0);
}

export async function textOfBody(request: Request, response: Response): Promise<string> {
  const bytes = await bytesOfBody(request, response);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new HttpProblem(400, 'The body is not UTF-8.');
  }
}

/** The parameters in a POST to a service: a form, or a JSON object of values and lists of them. */
export async function bodyPairs(
  request: Request,
  response: Response,
  { parameters }: Service,
): Promise<Pairs> {
  if (request.method !== 'POST') return [];
  const type = typeOfBody(request);
  if (type !== FORM && type !== JSON_TYPE)
    throw new HttpProblem(415, `A POST must be ${JSON_TYPE} or ${FORM}, not ${quote(type)}.`);
  const text = await textOfBody(request, response);
  if (type === FORM) return parsePairs(text);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new HttpProblem(400, `The body is not JSON: ${messageOf(error)}.`);
  }
  if (!isObject(json))
    throw new HttpProblem(
      400,
      'The body must be an object of parameters, such as {"id": ["PATO:0000001"]}.',
    );
  return Object.entries(json).flatMap(([name, values]) =>
    (Array.isArray(values) ? (values as unknown[]) : [values]).map((value): [string, string] => {
      if (isObject(value) && parameters[name]?.type === 'json')
        return [name, JSON.stringify(value)];
      if (!['string', 'number', 'boolean'].includes(typeof value))
        throw badParameter(name, 'must be text, a number, true or false, or a list of those');
      return [name, checkedText(String(value), name)];
    }),
  );
}

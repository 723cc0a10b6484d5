import type { Request, RequestHandler } from 'express';
import { quote } from '../formats/problem.js';
import { CONTROL } from '../formats/text.js';
import { HttpProblem } from './refusal.js';

export type Pairs = [name: string, value: string][];

/** Reads a query string or a form. `URLSearchParams` would replace bad bytes without a word. */
export function parsePairs(text: string): Pairs {
  return text
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [name = '', ...value] = pair.replaceAll('+', ' ').split('=');
      return [decodePart(name, name), decodePart(value.join('='), name)];
    });
}

export function decodePart(text: string, parameter: string): string {
  let decoded: string;
  try {
    // A % that starts no escape can only be itself.
    decoded = decodeURIComponent(text.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    throw badParameter(parameter, 'is not percent-encoded UTF-8');
  }
  return checkedText(decoded, parameter);
}

export function checkedText(text: string, parameter: string): string {
  if (text.search(CONTROL) >= 0) throw badParameter(parameter, 'has a control character in it');
  if (!text.isWellFormed()) throw badParameter(parameter, 'has half a character in it');
  return text;
}

export function queryPairs({ originalUrl }: Request): Pairs {
  const at = originalUrl.indexOf('?');
  return at < 0 ? [] : parsePairs(originalUrl.slice(at + 1));
}

export function valuesOf(pairs: Pairs, name: string): string[] {
  return pairs.filter(([key, value]) => key === name && value !== '').map(([, value]) => value);
}

export function onlyValue(pairs: Pairs, name: string): string | undefined {
  const [value, ...others] = valuesOf(pairs, name);
  if (others.length > 0) throw badParameter(name, 'is given more than once');
  return value;
}

export function badParameter(parameter: string, fault: string): HttpProblem {
  return new HttpProblem(400, `The parameter ${quote(parameter)} ${fault}.`, { parameter });
}

export function allowOnly(...methods: string[]): RequestHandler {
  return (request, response, next) => {
    if (methods.includes(request.method)) return next();
    response.set('Allow', methods.join(', '));
    throw new HttpProblem(
      405,
      `${request.method} is not allowed here. Use ${methods.join(' or ')}.`,
    );
  };
}

import { packageVersion } from '../platform/package-files.js';
import { shapeOf, type Shape } from '../services/frame-shape.js';
import type { JsonObject } from '../services/json.js';
import type { Service } from '../services/named-queries.js';
import type { Parameter } from '../services/query-header.js';
import { GRAPH_FORMATS, SOLUTION_FORMATS } from '../store/result-formats.js';
import { SECURITY_SCHEMES, curationOperations } from './openapi-curation.js';
import type { Site } from './site.js';

const TEXT = { type: 'string' };
const COUNT = { type: 'integer', minimum: 0 };

const REFUSAL = { $ref: '#/components/responses/Refusal' };

const COMPONENTS = {
  securitySchemes: SECURITY_SCHEMES,
  schemas: {
    Term: { type: 'object', properties: { id: TEXT, name: TEXT }, required: ['name'] },
    Problem: {
      type: 'object',
      properties: { type: TEXT, title: TEXT, status: COUNT, detail: TEXT, parameter: TEXT },
      required: ['status', 'detail'],
    },
  },
  responses: {
    Refusal: {
      description: 'Why the request was refused, as an RFC 9457 problem document.',
      content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
    },
  },
};

/** The OpenAPI 3.1 description of a server, made from its queries' headers and frames. */
export function openApi({ base, manifest, queries }: Site): JsonObject {
  const changes = curationOperations(REFUSAL);
  const services = queries.services().map(
    (service) =>
      [
        service.route,
        {
          get: operation(service),
          post: service.post ? posted(service) : undefined,
          ...changes[service.route],
        },
      ] as const,
  );
  return {
    openapi: '3.1.0',
    info: { title: manifest.title, version: packageVersion() },
    servers: [{ url: base.slice(0, -1) }],
    paths: { ...changes, ...Object.fromEntries(services), ...otherPaths() },
    components: COMPONENTS,
  };
}

function operation(service: Service): JsonObject {
  const offered = service.offers;
  const parameters = Object.entries(service.parameters).map(([name, parameter]) => {
    const isInPath = service.route.includes(`{${name}}`);
    const where = { in: isInPath ? 'path' : 'query', required: isInPath || parameter.required };
    return { name, ...where, description: parameter.summary, schema: parameterSchema(parameter) };
  });
  const media = {
    name: 'media',
    in: 'query',
    description: 'The representation. It outranks the Accept header.',
    schema: { ...TEXT, enum: offered.map(({ name }) => name) },
  };
  const json = { 'application/json': { schema: schemaOf(shapeOf(service.frame.template)!) } };
  return {
    operationId: service.name,
    description: service.summary,
    parameters: [...parameters, media],
    responses: {
      200: { description: 'The answer.', content: { ...contentOf(offered), ...json } },
      400: REFUSAL,
      404: REFUSAL,
      406: REFUSAL,
      503: REFUSAL,
    },
  };
}

function posted(service: Service): JsonObject {
  const all = Object.entries(service.parameters);
  const schema = {
    type: 'object',
    properties: Object.fromEntries(
      all.map(([name, parameter]) => [name, parameterSchema(parameter)]),
    ),
    required: all.filter(([, { required }]) => required).map(([name]) => name),
  };
  const content = {
    'application/json': { schema },
    'application/x-www-form-urlencoded': { schema },
  };
  return {
    ...operation(service),
    operationId: `${service.name}-post`,
    parameters: [],
    requestBody: { required: true, content },
  };
}

function parameterSchema({ type, words, list, default: usual }: Parameter): JsonObject {
  if (list) return { type: 'array', items: TEXT };
  const withDefault = (
    schema: JsonObject,
    parse: (text: string) => string | number | boolean,
  ): JsonObject => (usual === undefined ? schema : { ...schema, default: parse(usual) });
  if (type === 'boolean') return withDefault({ type: 'boolean' }, (text) => text === 'true');
  if (type === 'count' && words)
    return withDefault({ oneOf: [COUNT, { ...TEXT, enum: words }] }, String);
  if (type === 'count') return withDefault(COUNT, Number);
  return withDefault(type === 'choice' ? { ...TEXT, enum: words } : TEXT, String);
}

function schemaOf(shape: Shape): JsonObject {
  const term = { $ref: '#/components/schemas/Term' };
  const plain = { type: ['string', 'number', 'boolean', 'null'] };
  if (shape.kind === 'value')
    return shape.isCount ? COUNT : shape.mayBeTerm ? { oneOf: [plain, term] } : plain;
  if (shape.kind === 'list') return { type: 'array', items: schemaOf(shape.member) };
  const own = [...shape.fields].filter(
    ([key]) => !shape.isTerm || (key !== 'id' && key !== 'name'),
  );
  const object = {
    type: 'object',
    properties: Object.fromEntries(own.map(([key, field]) => [key, schemaOf(field)])),
  };
  if (!shape.isTerm) return object;
  return own.length === 0 ? term : { allOf: [term, object] };
}

function contentOf(formats: readonly { mediaType: string }[]): JsonObject {
  return Object.fromEntries(formats.map(({ mediaType }) => [mediaType, {}]));
}

/** The routes that are no named query. */
function otherPaths(): JsonObject {
  const answering = (description: string, content: JsonObject): JsonObject => ({
    200: { description, content },
    default: REFUSAL,
  });
  const get = (
    operationId: string,
    description: string,
    mediaType: string,
    parameters: JsonObject[] = [],
  ): JsonObject => ({
    get: {
      operationId,
      description,
      parameters,
      responses: answering(description, { [mediaType]: {} }),
    },
  });
  const dataset = ['default-graph-uri', 'named-graph-uri'].map((name) => ({
    name,
    in: 'query',
    schema: { type: 'array', items: TEXT },
  }));
  const sparql = {
    description: 'The query operation of the SPARQL 1.1 Protocol.',
    responses: answering('The results.', contentOf([...SOLUTION_FORMATS, ...GRAPH_FORMATS])),
  };
  const form = { type: 'object', properties: { query: TEXT }, required: ['query'] };
  const content = {
    'application/sparql-query': { schema: TEXT },
    'application/x-www-form-urlencoded': { schema: form },
  };
  return {
    '/': get('about', 'What the knowledge base holds, and its routes.', 'application/json'),
    '/openapi.json': get('openapi', 'This description.', 'application/json'),
    '/sparql': {
      get: {
        operationId: 'sparql-get',
        ...sparql,
        parameters: [{ name: 'query', in: 'query', required: true, schema: TEXT }, ...dataset],
      },
      post: {
        operationId: 'sparql-post',
        ...sparql,
        parameters: dataset,
        requestBody: { required: true, content },
      },
    },
    '/queries': get('queries', 'The named queries.', 'application/json'),
    '/queries/{name}': get(
      'query',
      "A named query, with any of its service's parameters put in.",
      'application/sparql-query',
      [{ name: 'name', in: 'path', required: true, schema: TEXT }],
    ),
    '/context.jsonld': get(
      'context',
      'The JSON-LD context of every answer.',
      'application/ld+json',
    ),
    '/metrics': get('metrics', "The server's counts and times, for Prometheus.", 'text/plain'),
    '/health': get('health', 'Whether the server can answer.', 'application/json'),
  };
}

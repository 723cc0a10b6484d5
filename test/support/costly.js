import { setTimeout as delay } from 'node:timers/promises';

// Every route of a server on the teleost data, with the arguments that cost it most.

const [TAXON, ENTITY, QUALITY] = ['VTO:0000001', 'CARO:0000000', 'PATO:0000001'];
const [SPECIES, GENE] = ['TTO:1004213', 'ZDB-GENE-980526-166'];
const MANY = '1000000';

/** By a parameter's name. Any other boolean is true, and anything else is left out unless it is required. */
const WIDEST = {
  entity: ENTITY,
  quality: QUALITY,
  subject: TAXON,
  taxon: TAXON,
  variable_only: 'false',
  examples: MANY,
  nodes: MANY,
  limit: MANY,
  text: 'a',
  type: undefined,
};

const RUNAWAY = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f }';

/** Those that OpenAPI does not describe. */
const DOCUMENTS = [
  'fragments?page=34000',
  `resource/${QUALITY}`,
  '.well-known/void',
  'sitemap-1.xml',
  'queries/summary?examples=1000',
];

/** For the routes that need more than that, the arguments of each request. */
async function particulars(url) {
  const ids = async (path, key) =>
    (await (await fetch(url + path)).json())[key].map(({ id }) => id);
  const first = async (type) => (await ids(`browse/${type}?limit=1`, 'results'))[0];
  const terms = (await ids('ontologies/tao/terms?limit=1000', 'terms')).join();
  const { phenotypes } = await (await fetch(`${url}phenotypes?shape=flat&limit=1`)).json();
  const features = terms.split(',').map((id) => ({ id }));
  const alone = { subject: undefined, quality: undefined, entity: undefined, taxon: undefined };
  return {
    '/term/{id}': [TAXON, ENTITY, QUALITY].map((id) => ({ id })),
    '/term/{id}/graph': [
      { id: TAXON, down: 'all', entailed: 'false' },
      { id: ENTITY, down: 'all' },
    ],
    '/term': [{ id: ENTITY }],
    '/terms': [{ id: terms }],
    '/mappings': [{ id: terms }],
    '/prefixes': [{ id: terms }],
    '/taxon': [{ id: SPECIES }],
    '/gene': [{ id: GENE }],
    '/genotype': [{ id: await first('genotype') }],
    '/phenotype': [{ id: await first('phenotype') }],
    '/article': [{ id: await first('article') }],
    '/publication': [{ id: 'PSPUB:0000039' }],
    '/disease': [{ id: 'OMIM:100100' }],
    '/statements': [{ id: 'STATEMENT:0123456789abcdef', subject: undefined }],
    '/ontologies': [{ id: 'tto' }],
    '/browse': [{ type: 'taxon' }],
    '/phenotypes': [{}, { group: 'root' }, { group: 'TTO:201' }, { ...alone, shape: 'nested' }],
    '/phenotypes/summary/gene/{id}': [{ id: GENE }],
    '/phenotypes/source/{id}': [{ id: phenotypes[0].id }],
    '/phenotypes/summary': [{}],
    '/phenotypes/tree': [{}],
    '/phenotypes/anatomy': [{}],
    '/candidates': [{ taxon: undefined }, { ...alone, taxon: SPECIES, profile: 'own' }],
    '/why': [{ ...alone, taxon: SPECIES, entity: ENTITY }],
    '/analyze': [{ subject: SPECIES, corpus: 'genes', limit: '90' }],
    '/compare': [{ x: SPECIES, y: terms.split(',').slice(0, 90).join() }],
    '/enrichment': [{ input_items: (await ids('browse/gene?limit=1000', 'results')).join() }],
    '/score': [{ annotation_profile: JSON.stringify({ features }) }],
    '/sparql': [{ query: RUNAWAY }, { query: 'SELECT * { ?s ?p ?o } LIMIT 100000' }],
    '/queries': [{ name: 'phenotypes' }],
  };
}

/** The paths to ask for, by route. A new route that needs an argument must be given one above. */
export async function costlyRequests(url) {
  const { paths } = await (await fetch(`${url}openapi.json`)).json();
  const known = await particulars(url);
  const described = Object.entries(paths).flatMap(([route, { get }]) => {
    if (!get) return [];
    const key = Object.keys(known)
      .filter((start) => `${route}/`.startsWith(`${start}/`))
      .filter((start) => start === route || !/^\/term\/\{/.test(start))
      .sort((a, b) => b.length - a.length)[0];
    const sections = get.parameters?.find(({ name, required }) => name === 'section' && required);
    // A download has no page, and nor have the results of a query.
    const types = ['application/json', ...(/download|sparql/.test(route) ? [] : ['text/html'])];
    return (known[key] ?? [{}])
      .flatMap((own) => sections?.schema.enum.map((section) => ({ ...own, section })) ?? own)
      .map((own) => ({
        route,
        types,
        path: pathOf(route, get.parameters ?? [], { ...WIDEST, ...own }),
      }));
  });
  const types = ['application/json', 'text/html'];
  return [
    ...described,
    ...DOCUMENTS.map((path) => ({ route: `/${path.split(/[/?]/)[0]}`, types, path })),
  ];
}

function pathOf(route, parameters, given) {
  const query = new URLSearchParams();
  let path = route.slice(1);
  for (const { name, required, schema, in: place } of parameters) {
    const value = given[name] ?? (schema.type === 'boolean' ? 'true' : undefined);
    if (value === undefined && required) throw new Error(`${route} needs a costly "${name}".`);
    if (place === 'path') path = path.replace(`{${name}}`, value);
    else if (value !== undefined) query.set(name, value);
  }
  return query.size > 0 ? `${path}?${query}` : path;
}

/**
 * Asks for a path, and leaves after `milliseconds` if the answer has not ended by then. It then waits
 * for the server to fall idle. Meanwhile another client looks a term up, with a `pause` between.
 */
export async function visit(url, path, { accept, milliseconds, pause = 20 }) {
  const result = { bytes: 0, hasLeft: false, lookUps: [], cpuSecondsAfter: 0 };
  const over = new AbortController();
  const lookingUp = (async () => {
    do {
      const start = performance.now();
      const response = await fetch(`${url}term/TAO:0000250`);
      await response.arrayBuffer();
      result.lookUps.push({ status: response.status, milliseconds: performance.now() - start });
    } while (await delay(pause, true, { signal: over.signal }).catch(() => false));
  })();
  const start = performance.now();
  try {
    const signal = AbortSignal.timeout(milliseconds);
    const response = await fetch(url + path, { headers: { accept }, signal });
    result.status = response.status;
    for await (const { length } of response.body) result.bytes += length;
  } catch (error) {
    if (error.name !== 'TimeoutError') throw error;
    result.hasLeft = true;
  } finally {
    result.milliseconds = performance.now() - start;
    over.abort();
    await lookingUp;
  }
  if (result.hasLeft) result.cpuSecondsAfter = await untilIdle(url);
  return result;
}

const IDLE_SHARE = 0.15;
const MOST_CPU_SECONDS = 60;

/** How much CPU the server uses until it is idle with all its workers. It is not waited for for ever. */
export async function untilIdle(url) {
  const sample = async () => {
    const text = await (await fetch(`${url}metrics`)).text();
    return Number(/^process_cpu_seconds_total (\S+)/m.exec(text)[1]);
  };
  const first = await sample();
  for (let last = first; ;) {
    await delay(200);
    const now = await sample();
    if (now - first > MOST_CPU_SECONDS) return Infinity;
    if (now - last < 0.2 * IDLE_SHARE) return now - first;
    last = now;
  }
}

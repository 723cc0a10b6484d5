import { parse } from 'oxigraph';

/** The route, or the kind of minted thing, that a path belongs to. */
const kindOf = (path) =>
  /^(id\/\w+|browse\/\w+|resource\/[A-Z]+(?=:[\da-f]{16})|phenotypes\/source|[^/?]*)/.exec(path)[1];

/**
 * Follows every IRI under `base` that the Turtle holds, but only `each` of any one kind. `fetchPath`
 * must not follow redirects.
 */
export async function crawl(base, fetchPath, each) {
  const [documents, dead, counts] = [new Map(), [], new Map()];
  const queue = new Set(['']);
  function offer(iri, isRedirect = false) {
    const path = iri.replace(/#.*/, '').slice(base.length);
    if (!iri.startsWith(base) || queue.has(path)) return;
    const count = counts.get(kindOf(path)) ?? 0;
    if (count >= each && !isRedirect) return;
    counts.set(kindOf(path), count + 1);
    queue.add(path);
  }
  for (const path of queue) {
    const response = await fetchPath(path, {
      headers: { accept: 'text/turtle' },
      redirect: 'manual',
    });
    const isTurtle = response.ok && response.headers.get('content-type').startsWith('text/turtle');
    const text = isTurtle ? await response.text() : await response.body?.cancel();
    if (response.status === 303) offer(response.headers.get('location'), true);
    else if (!response.ok) dead.push(`${response.status} ${path}`);
    if (!isTurtle) continue;
    const quads = parse(text, { format: 'text/turtle' });
    documents.set(path, { text, triples: new Set(quads.map(String)).size });
    for (const { subject, predicate, object } of quads) {
      for (const term of [subject, predicate, object])
        if (term.termType === 'NamedNode') offer(term.value);
    }
  }
  return { documents, dead, kinds: [...counts.keys()].sort() };
}

/** What a crawl of matrices, genes and homologies must find. */
export const KINDS = [
  ...[
    'annotation',
    'character',
    'composition',
    'homolog',
    'homology',
    'matrix',
    'observation',
    'otu',
    'phenotype',
    'specimen',
    'state',
  ].map((kind) => `id/${kind}`),
  ...[
    '.well-known',
    'article',
    'dumps',
    'gene',
    'genotype',
    'graph',
    'ontologies',
    'phenotype',
    'phenotypes/source',
    'publication',
    'sparql',
    'taxon',
    'term',
    'vocab',
  ],
];

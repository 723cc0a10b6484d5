import jsonld from 'jsonld';
import { parse } from 'oxigraph';

const N_QUADS = 'application/n-quads';

/** A graph in a form that is equal for equal graphs, whatever their blank nodes are called. */
function canonical(nQuads) {
  return jsonld.canonize(nQuads, { inputFormat: N_QUADS, canonizeOptions: { maxWorkFactor: 3 } });
}

/** Literals keep their exact form: Oxigraph's parser is used, and not its store. */
export function graphOfRdf(text, format) {
  return canonical([...new Set(parse(text, { format }).map((quad) => `${quad} .\n`))].join(''));
}

/** In safe mode jsonld.js fails on any key or id that it would otherwise drop. */
export async function graphOfJsonLd(document, context) {
  return canonical(
    await jsonld.toRDF(document, { format: N_QUADS, safe: true, expandContext: context ?? {} }),
  );
}

import type { RequestHandler } from 'express';
import { HttpProblem } from '../http/refusal.js';
import { addressOf } from '../http/representing.js';
import type { Site } from '../http/site.js';
import { isBlank, type Term } from '../rdf/term.js';
import { UNION } from '../store/patterns/pattern.js';

// A client of the fragments can ask only for IRIs, so each blank node has one (RDF 1.1 Concepts, 3.5).

const GENID = '.well-known/genid/';

export function skolemised(term: Term, base: string): Term {
  return isBlank(term) ? base + GENID + term.slice(2) : term;
}

export function unskolemised(term: Term, base: string): Term {
  return term.startsWith(base + GENID) ? `_:${term.slice(base.length + GENID.length)}` : term;
}

/** Such an IRI leads to the fragment that describes its node, or else to the one that mentions it. */
export function redirectToFragment({ base, patterns }: Site): RequestHandler {
  return async (request, response) => {
    const iri = base + request.path.slice(1);
    const node = unskolemised(iri, base);
    const isSubject = (await patterns.count([node, undefined, undefined, UNION])) > 0;
    if (!isSubject && (await patterns.count([undefined, undefined, node, UNION])) === 0)
      throw new HttpProblem(404, 'No blank node has this IRI. It may be from an earlier build.');
    const target = base + addressOf('fragments', [[isSubject ? 'subject' : 'object', iri]]);
    response.status(303).set('Location', target).end();
  };
}

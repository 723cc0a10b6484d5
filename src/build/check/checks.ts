import type { Found } from '../../snapshot/findings.js';
import type { Knowledge } from '../knowledge.js';
import type { ProblemLog } from '../problem-log.js';
import type { Inspection } from './inspection.js';
import { checkLinks, isACycles } from './link-checks.js';
import { checkRepeatedSynonyms, checkTexts } from './text-checks.js';

/** All that the validator has to say: the problem log, and its own checks of each ontology. */
export function runChecks({ names, ontologies, loaded }: Knowledge, log: ProblemLog): Found[] {
  const { terms, identifiers } = names;
  const found = logged(log);
  const reporter =
    (file: string): Inspection['report'] =>
    (check, term, fault, count = 1) => {
      if (term === undefined) found.push({ check, file, message: fault, count });
      else
        found.push({
          check,
          file,
          line: terms.lineOf(term),
          term: terms.idOf(term),
          message: `${terms.describe(term)} ${fault}`,
          count,
        });
    };

  for (const { source, graph, terms: all } of loaded) {
    const own = [...all].filter((iri) => terms.sourceOf(iri) === source.name);
    const scope = identifiers.scopeOf(source);
    const inspection: Inspection = {
      graph,
      terms,
      live: own.filter((iri) => !terms.isObsolete(iri)),
      obsolete: own.filter((iri) => terms.isObsolete(iri)),
      iriOf: (id) => scope.peek(id),
      report: reporter(source.name),
    };
    checkTexts(inspection);
    checkLinks(inspection);
    checkRepeatedSynonyms(inspection, source.content.stanzas);
  }
  for (const [first, ...rest] of isACycles(
    ontologies,
    loaded.flatMap((ontology) => [...ontology.terms]),
  )) {
    const path = rest.map((iri) => terms.describe(iri)).join(' is_a ');
    reporter(terms.sourceOf(first!) ?? '.')('is-a-cycle', first, `is_a ${path}, which is a cycle.`);
  }
  return found;
}

export function logged(log: ProblemLog): Found[] {
  return log.files().flatMap(({ file, problems }) =>
    problems.map(({ kind, line, term, message, count, axioms }) => ({
      check: kind,
      file,
      line,
      term,
      message,
      count,
      axioms,
    })),
  );
}

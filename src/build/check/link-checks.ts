import { append, entry } from '../../platform/collections.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Graph } from '../../rdf/graph.js';
import { linksOf } from '../../rdf/links.js';
import { prefixOf } from '../../rdf/prefixes.js';
import { isBlank, isIri, textOf, type Term } from '../../rdf/term.js';
import { oboInOwl, owl, rdf, rdfs, skos } from '../../rdf/vocabulary.js';
import { listed, type Inspection } from './inspection.js';

const AXIOMS = [
  rdfs.subClassOf,
  owl.equivalentClass,
  owl.disjointWith,
  rdf.type,
  rdfs.domain,
  rdfs.range,
];

/** Checks what the terms' axioms and mappings lead to. */
export function checkLinks(inspection: Inspection): void {
  const { graph, live, obsolete, terms, report } = inspection;
  const advice = (target: string): string =>
    terms.current(target) === target ? '' : ` Use ${terms.describe(terms.current(target))}.`;
  for (const term of live) {
    for (const target of mentionedBy(graph, term).filter((iri) => terms.isObsolete(iri))) {
      report(
        'obsolete-reference',
        term,
        `has an axiom that uses the obsolete ${terms.describe(target)}.${advice(target)}`,
      );
    }
    for (const target of mappingsOf(graph, term)
      .map(inspection.iriOf)
      .filter((iri) => terms.isObsolete(iri))) {
      report(
        'mapping-to-obsolete',
        term,
        `is mapped to the obsolete ${terms.describe(target)}.${advice(target)}`,
      );
    }
  }
  for (const subject of graph.subjects()) {
    const isGeneral =
      isBlank(subject) &&
      [rdfs.subClassOf, owl.equivalentClass].some((key) => graph.objects(subject, key).length > 0);
    const isRelation =
      graph.has(subject, rdf.type, owl.ObjectProperty) &&
      !graph.objects(subject, owl.deprecated).map(textOf).includes('true');
    if (!isGeneral && !isRelation) continue;
    const used = isGeneral ? [...graph.within(subject)] : mentionedBy(graph, subject);
    const user = isGeneral
      ? 'A general axiom'
      : `The domain or range of ${terms.describe(subject)}`;
    for (const target of used.filter((iri) => terms.isObsolete(iri))) {
      const message = `${user} uses the obsolete ${terms.describe(target)}.${advice(target)}`;
      report('obsolete-reference', undefined, message);
    }
  }
  for (const term of obsolete) {
    // Older ontologies file their obsolete terms under one that is obsolete itself, or under none.
    const targets = linksOf(graph, term).filter(
      ([, target]) => terms.isDefined(target) && !terms.isObsolete(target),
    );
    if (targets.length === 0) continue;
    report(
      'obsolete-with-axioms',
      term,
      `is obsolete, and still has links to ${listed(targets.map(([, target]) => terms.describe(target)))}.`,
    );
  }
  checkOneToOne(inspection);
}

function checkOneToOne({ graph, live, terms, iriOf, report }: Inspection): void {
  const owners = new Map<string, string[]>();
  for (const term of live) {
    const byPrefix = new Map<string, string[]>();
    for (const id of mappingsOf(graph, term)) {
      const curie = terms.isDefined(iriOf(id)) ? terms.idOf(iriOf(id)) : id;
      // A web page may well be cited for many terms, and many pages for one.
      const prefix =
        prefixOf(curie) ?? /^http:\/\/purl\.obolibrary\.org\/obo\/(\w+)_/.exec(curie)?.[1];
      if (prefix === undefined || byPrefix.get(prefix)?.includes(curie)) continue;
      append(byPrefix, prefix, curie);
      append(owners, curie, term);
    }
    for (const [prefix, ids] of byPrefix) {
      if (ids.length > 1)
        report(
          'mapping-not-one-to-one',
          term,
          `is mapped to several ${prefix} ids: ${listed(ids)}.`,
        );
    }
  }
  for (const [id, [first, ...others]] of owners) {
    if (others.length === 0) continue;
    report(
      'mapping-not-one-to-one',
      first,
      `is mapped to ${id}, and so is ${listed(others.map((term) => terms.describe(term)))}.`,
    );
  }
}

function mappingsOf(graph: Graph, term: string): string[] {
  return [oboInOwl.hasDbXref, skos.exactMatch]
    .flatMap((key) => graph.objects(term, key))
    .map(textOf);
}

/** Every named thing in a term's logical axioms. */
function mentionedBy(graph: Graph, term: string): string[] {
  const objects = AXIOMS.flatMap((key) => graph.objects(term, key));
  return [...new Set(objects.flatMap((object) => [...graph.within(object)]))].filter(isIri);
}

/** A closed path for each link that leads back to a class on the way to it. Each starts and ends alike. */
export function isACycles(dataset: Dataset, terms: Iterable<string>): Term[][] {
  const cycles: Term[][] = [];
  const places = new Map<Term, number | 'done'>();
  // A stack of its own, since a hierarchy may be deeper than the call stack.
  const path: { term: Term; parents: Term[] }[] = [];
  const enter = (term: Term): void => {
    const place = entry(places, term, () => path.length);
    if (place === path.length)
      path.push({ term, parents: dataset.objects(term, rdfs.subClassOf).filter(isIri) });
    else if (place !== 'done') cycles.push([...path.slice(place).map((step) => step.term), term]);
  };
  for (const start of terms) {
    enter(start);
    while (path.length > 0) {
      const parent = path.at(-1)!.parents.pop();
      if (parent === undefined) places.set(path.pop()!.term, 'done');
      else enter(parent);
    }
  }
  return cycles;
}

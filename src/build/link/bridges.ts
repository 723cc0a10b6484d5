import type { Report } from '../../formats/problem.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Graph } from '../../rdf/graph.js';
import { prefixOf } from '../../rdf/prefixes.js';
import { textOf } from '../../rdf/term.js';
import { oboInOwl, pk, rdfs } from '../../rdf/vocabulary.js';
import type { Bridge } from '../config.js';
import type { Names } from '../ids/meanings.js';

/** Makes each `from` term a kind of the `to` term that it has an xref to, or from. */
export function addBridge(
  { from, to }: Bridge,
  ontologies: Dataset,
  { terms, identifiers }: Names,
  graph: Graph,
  report: Report,
): void {
  const texts = (iri: string, property: string): string[] =>
    ontologies.objects(iri, property).map(textOf);
  let links = 0;

  function link(narrow: string, broad: string): void {
    const [sub, sup] = [terms.current(narrow), terms.current(broad)];
    if (sub === sup || [sub, sup].some((iri) => !terms.isDefined(iri) || terms.isObsolete(iri)))
      return;
    graph.add(sub, pk.bridged_to, sup);
    graph.add(sub, rdfs.subClassOf, sup);
    links++;
  }

  for (const [iri] of terms.defined()) {
    // A term that has absorbed one with the prefix takes its place in the bridge.
    const prefixes = [terms.idOf(iri), ...texts(iri, oboInOwl.hasAlternativeId)].map(prefixOf);
    for (const xref of texts(iri, oboInOwl.hasDbXref)) {
      if (prefixes.includes(from) && prefixOf(xref) === to) link(iri, identifiers.shared.iri(xref));
      if (prefixes.includes(to) && prefixOf(xref) === from) link(identifiers.shared.iri(xref), iri);
    }
  }

  if (links > 0) return;
  const message = `The bridge from ${from} to ${to} joins nothing: no loaded term of either has an xref to a loaded term of the other.`;
  report({ kind: 'unused-setting', message });
}

import { Compositions } from '../build/link/compositions.js';
import { Phenotypes } from '../build/link/phenotypes.js';
import { describeStatement, type Claim } from '../build/link/statement-graph.js';
import { SEVERITIES, type Problem } from '../formats/problem.js';
import { Graph } from '../rdf/graph.js';
import { INFERRED_GRAPH, STATEMENTS_GRAPH, mintedIri } from '../rdf/minted.js';
import { integer, isBlank, literal, type Term } from '../rdf/term.js';
import { dcterms, pk, rdf, xsd } from '../rdf/vocabulary.js';
import { JOURNAL } from '../snapshot/layout.js';
import type { Row } from '../store/store.js';
import type { LexiconNaming } from './lexicon-naming.js';
import type { LiveVersion } from './saved.js';

/** Runs a named query, with terms for its slots. */
export type Ask = (
  name: string,
  slots?: Readonly<Record<string, readonly Term[]>>,
) => Promise<Row[]>;

/** A class that saved statements use, and the snapshot lacks. */
export interface SavedClass {
  readonly iri: Term;
  readonly definition: Graph;
  /** What made it, and so knows the parts of the post-compositions in it. */
  readonly compositions: Compositions;
}

/** One version of a statement, as triples. */
export interface Described {
  readonly claim: Claim;
  readonly graph: Graph;
  readonly classes: readonly SavedClass[];
}

export function describeVersion(
  { id, version, author, created, modified, statement }: LiveVersion,
  naming: LexiconNaming,
): Described {
  const [graph, defined, node] = [
    new Graph(STATEMENTS_GRAPH),
    new Graph(INFERRED_GRAPH),
    mintedIri(id),
  ];
  const compositions = new Compositions(naming, defined);
  const problems = new Map<string, Problem>();
  const claim = describeStatement(
    graph,
    node,
    statement,
    {
      compositions,
      phenotypes: new Phenotypes(compositions, defined),
      iri: naming.iri,
      isDescribed: (iri) => naming.built(iri) !== undefined,
    },
    { report: (problem) => problems.set(problem.message, problem) },
  );
  graph.addText(node, dcterms.creator, author);
  graph.add(node, dcterms.created, literal(created, xsd.dateTime));
  graph.add(node, dcterms.modified, literal(modified, xsd.dateTime));
  graph.add(node, pk.version, integer(version));

  for (const [index, { kind, message }] of [...problems.values()].entries())
    addProblem(graph, parseInt(id.slice(-10), 16) + index, {
      kind,
      message: `In ${author}'s statement ${id}: ${message}. It is kept.`,
    });
  for (const part of problems.size > 0 ? [graph, defined] : []) {
    for (const [, , iri] of [...part.triples()].filter(([, , object]) =>
      naming.unresolved.has(object),
    )) {
      defined.add(iri, rdf.type, pk.UnresolvedTerm);
      defined.addText(iri, pk.id, naming.termId(iri));
    }
  }

  const classes = [...defined.subjects()]
    .filter((iri) => !isBlank(iri) && !naming.built(iri))
    .map((iri) => {
      const definition = new Graph(INFERRED_GRAPH);
      const nodes = [...defined.properties(iri)].flatMap(([, objects]) =>
        objects.flatMap((object) => [...defined.within(object)]),
      );
      for (const subject of [iri, ...nodes.filter(isBlank)])
        definition.addAll([subject, defined.properties(subject)]);
      return { iri, definition, compositions };
    });
  return { claim, graph, classes };
}

/** One of the journal's, as /problems lists it. */
export function addProblem(graph: Graph, position: number, { kind, message }: Problem): void {
  const problem = graph.node(
    [rdf.type, pk.Problem],
    [pk.position, integer(position)],
    [pk.count, integer(1)],
  );
  const texts = { file: JOURNAL, severity: SEVERITIES[kind], kind, message };
  for (const [key, text] of Object.entries(texts))
    graph.addText(problem, pk[key as keyof typeof texts], text);
}

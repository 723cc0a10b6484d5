import { quote } from '../../formats/problem.js';
import type { Statement, StatementFile, SubjectType } from '../../formats/statements/statement.js';
import { entry } from '../../platform/collections.js';
import { Dataset } from '../../rdf/dataset.js';
import { Graph } from '../../rdf/graph.js';
import { mint, sourceGraph } from '../../rdf/minted.js';
import { prefixOf } from '../../rdf/prefixes.js';
import { pk, rdf } from '../../rdf/vocabulary.js';
import type { Source } from '../read/sources.js';
import type { Corpus } from './corpus.js';
import { asId } from './publications.js';
import {
  SUBJECT_CLASSES,
  annotatedBy,
  describeStatement,
  genesOf,
  linkGene,
  misfit,
  type Claim,
} from './statement-graph.js';

/** Files of statements as graphs, with the annotations that they give. */
export class StatementFiles {
  readonly graphs: Graph[];
  /** The IRIs of those that have a phenotype. */
  readonly genotypes = new Set<string>();
  private readonly others: Dataset;
  private readonly claims: Claim[] = [];

  /** `others` are the graphs of all other sources, which may say what a subject is. */
  constructor(
    files: readonly Source<StatementFile>[],
    private readonly corpus: Corpus,
    others: readonly Graph[],
  ) {
    this.others = new Dataset(files.length > 0 ? others : []);
    this.graphs = files.map((file) => this.graphOf(file));

    const genes = new Map<string, Set<string>>();
    const ofGenotype = (iri: string): Set<string> =>
      entry(genes, iri, () => new Set(this.others.objects(iri, pk.affected_gene)));
    for (const claim of this.claims)
      for (const gene of claim.genes) ofGenotype(claim.subject).add(gene);
    for (const claim of this.claims) {
      const own = genesOf(claim, ofGenotype);
      for (const gene of own) linkGene(corpus.derived, gene, claim);
      for (const [kind, subject] of annotatedBy(claim, own))
        corpus.annotations.add(kind, subject, claim.phenotype!);
      if (claim.type === 'genotype' && (claim.phenotype ?? claim.term))
        this.genotypes.add(claim.subject);
    }
  }

  private graphOf({ name, content, report }: Source<StatementFile>): Graph {
    const graph = new Graph(sourceGraph(name));
    const { compositions, phenotypes, names } = this.corpus;
    const setting = {
      compositions,
      phenotypes,
      iri: (id: string) => names.identifiers.shared.iri(id),
      isDescribed: (iri: string) => this.others.objects(iri, rdf.type).length > 0,
    };
    for (const { statement: stated, line, faults } of content.drafts) {
      const statement = {
        ...stated,
        subject_type: faults.length > 0 ? 'genotype' : this.typeOf(stated),
      };
      const message = misfit(statement);
      const [fault] = [...faults, ...(message ? [{ kind: 'bad-value', message } as const] : [])];
      if (fault) {
        const about = [stated.subject, stated.entity ?? stated.quality]
          .flatMap((text) => (text ? quote(text) : []))
          .join(' and ');
        report({
          kind: fault.kind,
          line,
          message: `A statement${about && ` about ${about}`} is not loaded: ${fault.message}.`,
        });
      } else
        this.claims.push(
          describeStatement(
            graph,
            mint('statement', JSON.stringify(statement)),
            statement,
            setting,
            { report, line },
          ),
        );
    }
    return graph;
  }

  /** What the sources take a subject for outranks what its file does. */
  private typeOf({ subject, subject_type: stated }: Statement): SubjectType {
    const { identifiers, terms } = this.corpus.names;
    const id = asId(subject);
    if (id === undefined) return stated ?? 'genotype';
    const iri = identifiers.shared.iri(id);
    const known = (['gene', 'genotype', 'disease'] as const).find((type) =>
      this.others.has(iri, rdf.type, SUBJECT_CLASSES[type]),
    );
    if (known ?? (stated === 'gene' || stated === 'disease')) return known ?? stated!;
    return terms.isDefined(iri) || terms.unresolved.has(iri) || terms.hasPrefix(prefixOf(id))
      ? 'taxon'
      : (stated ?? 'taxon');
  }
}

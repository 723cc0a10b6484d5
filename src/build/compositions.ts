import { compareText, entry } from '../collections.js';
import { compositionId, type Composition } from '../rdf/composition.js';
import type { Graph } from '../rdf/graph.js';
import { mint } from '../rdf/minted.js';
import { COMPLEMENT_OF, PART_OF } from '../rdf/relations.js';
import type { Term } from '../rdf/term.js';
import { owl, pk, rdf, rdfs } from '../rdf/vocabulary.js';
import type { Catalogue } from './catalogue.js';
import type { Names } from './names.js';
import type { Place } from './term-index.js';

/** A term or a post-composition, with the id and name that it is shown under. */
export interface Named {
  readonly iri: string;
  readonly id: string;
  readonly name: string;
  /** How many qualifiers it has. */
  readonly qualifiers: number;
}

interface Link {
  readonly relation: string;
  readonly filler: Named;
}

/** Turns what curators wrote into classes, defining each distinct post-composition once. */
export class Compositions {
  /** By IRI: where each was first written. */
  readonly firstUse = new Map<string, Place>();
  private readonly byIri = new Map<string, Named>();
  private readonly parts = new Map<string, { genus: string; links: readonly Link[] }>();

  constructor(
    private readonly names: Names,
    private readonly catalogue: Catalogue,
    private readonly graph: Graph,
  ) {}

  get size(): number {
    return this.byIri.size;
  }

  resolve({ genus, qualifiers }: Composition, place: Place): Named {
    const iri = this.names.terms.annotated(genus, place);
    const term = {
      iri,
      id: this.catalogue.termId(iri),
      name: this.catalogue.termName(iri),
      qualifiers: 0,
    };
    if (qualifiers.length === 0) return term;

    const links = inOrder(
      qualifiers.map(({ relation, filler }) => ({
        relation: this.relation(relation, place),
        filler: this.resolve(filler, place),
      })),
    );
    const minted = mintFrom(iri, links);
    entry(this.firstUse, minted, () => place);
    return entry(this.byIri, minted, () => this.define(minted, term, links));
  }

  /** A term renamed, or the post-composition of its renamed terms if a source has used that one. */
  translate(iri: string, rename: (term: string) => string): string | undefined {
    const parts = this.parts.get(iri);
    if (!parts) return rename(iri);
    const links = parts.links.map(({ relation, filler }) => ({
      relation,
      filler: { ...filler, iri: this.translate(filler.iri, rename) ?? '' },
    }));
    return this.byIri.get(mintFrom(rename(parts.genus), inOrder(links)))?.iri;
  }

  private relation(id: string, { scope, report, line }: Place): string {
    const { relations } = this.names;
    // Phenex gives its relations the prefix OBO_REL when it has no other, and at times leaves it off.
    const iri = relations.resolve(id.includes(':') ? id : `OBO_REL:${id}`, scope);
    if (!relations.isDefined(iri)) {
      const message = `The relation ${this.catalogue.relationId(iri)} is in no loaded ontology. It is kept, and nothing is inferred from it.`;
      report({ kind: 'unknown-relation', line, message });
    }
    return iri;
  }

  private define(iri: string, genus: Named, links: readonly Link[]): Named {
    const { graph, catalogue } = this;
    const qualifiers = links.map(({ relation, filler }) => ({
      relation: catalogue.relationId(relation),
      filler: { genus: filler.id, qualifiers: [] },
    }));
    const id = compositionId({ genus: genus.id, qualifiers });
    const name = this.nameOf(genus, links);

    this.parts.set(iri, { genus: genus.iri, links });
    const operands = [genus.iri, ...links.map((link) => this.expression(link))];
    graph.add(iri, rdf.type, owl.Class);
    graph.add(iri, rdf.type, pk.PostComposition);
    graph.addText(iri, pk.id, id);
    graph.addText(iri, rdfs.label, name);
    graph.add(iri, owl.equivalentClass, graph.expression(owl.intersectionOf, graph.list(operands)));
    return { iri, id, name, qualifiers: links.length };
  }

  private expression({ relation, filler }: Link): Term {
    if (relation === rdfs.subClassOf) return filler.iri;
    return relation === COMPLEMENT_OF
      ? this.graph.expression(owl.complementOf, filler.iri)
      : this.graph.some(relation, filler.iri);
  }

  /** "anterior region of mesethmoid bone", "joint overlaps maxilla and overlaps vomer". */
  private nameOf(genus: Named, links: readonly Link[]): string {
    const phrases = links.map(({ relation, filler }) => {
      // Without brackets, the "and" that follows could belong to either term.
      const isAmbiguous = filler.qualifiers > 1 || (filler.qualifiers > 0 && links.length > 1);
      const name = isAmbiguous ? `(${filler.name})` : filler.name;
      if (relation === COMPLEMENT_OF) return `(not ${name})`;
      if (relation === PART_OF) return `of ${name}`;
      return `${this.catalogue.relationName(relation).replaceAll('_', ' ')} ${name}`;
    });
    return `${genus.name} ${phrases.join(' and ')}`;
  }
}

const keyOf = ({ relation, filler }: Link): string => `${relation} ${filler.iri}`;

/** Each once, in an order that does not depend on how they were written. */
function inOrder(links: readonly Link[]): Link[] {
  const byKey = new Map(links.map((link) => [keyOf(link), link]));
  return [...byKey.values()].sort((a, b) => compareText(keyOf(a), keyOf(b)));
}

function mintFrom(genus: string, links: readonly Link[]): string {
  return mint('composition', genus, ...links.map(keyOf));
}

import { compareText, entry } from '../../platform/collections.js';
import { compositionId, type Composition } from '../../rdf/composition.js';
import type { Graph } from '../../rdf/graph.js';
import { mint } from '../../rdf/minted.js';
import { COMPLEMENT_OF, PART_OF } from '../../rdf/relations.js';
import type { Term } from '../../rdf/term.js';
import { owl, pk, rdf, rdfs } from '../../rdf/vocabulary.js';
import type { Naming } from '../ids/naming.js';
import type { Where } from '../ids/places.js';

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
  readonly firstUse = new Map<string, Where>();
  private readonly byIri = new Map<string, Named>();
  private readonly parts = new Map<string, { genus: string; links: readonly Link[] }>();

  constructor(
    private readonly naming: Naming,
    private readonly graph: Graph,
  ) {}

  get size(): number {
    return this.byIri.size;
  }

  resolve({ genus, qualifiers }: Composition, place: Where): Named {
    const iri = this.naming.term(genus, place);
    const term = {
      iri,
      id: this.naming.termId(iri),
      name: this.naming.termName(iri),
      qualifiers: 0,
    };
    if (qualifiers.length === 0) return term;

    const links = inOrder(
      qualifiers.map(({ relation, filler }) => ({
        relation: this.naming.relation(relation, place),
        filler: this.resolve(filler, place),
      })),
    );
    const minted = mintFrom(iri, links);
    entry(this.firstUse, minted, () => place);
    return entry(this.byIri, minted, () => this.define(minted, term, links));
  }

  /** A term is its own genus. */
  genusOf(iri: string): string {
    return this.parts.get(iri)?.genus ?? iri;
  }

  /** A term renamed, or the post-composition of its renamed terms if a source has used that one. */
  translate(
    iri: string,
    rename: (term: string) => string,
    isUsed = (other: string): boolean => this.byIri.has(other),
  ): string | undefined {
    const parts = this.parts.get(iri);
    if (!parts) return rename(iri);
    const links = parts.links.map(({ relation, filler }) => ({
      relation,
      filler: { ...filler, iri: this.translate(filler.iri, rename, isUsed) ?? '' },
    }));
    return [mintFrom(rename(parts.genus), inOrder(links))].find(isUsed);
  }

  private define(iri: string, genus: Named, links: readonly Link[]): Named {
    const { graph, naming } = this;
    const qualifiers = links.map(({ relation, filler }) => ({
      relation: naming.relationId(relation),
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
      return `${this.naming.relationName(relation).replaceAll('_', ' ')} ${name}`;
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

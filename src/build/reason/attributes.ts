import { quote, type Report } from '../../formats/problem.js';
import { compareText, entry } from '../../platform/collections.js';
import type { Dataset } from '../../rdf/dataset.js';
import { linksOf } from '../../rdf/links.js';
import { oboInOwl, rdfs } from '../../rdf/vocabulary.js';
import { DEFAULT_ATTRIBUTES, type Config } from '../config.js';
import type { Names } from '../ids/meanings.js';

/** Finds the attribute that each quality is a value of, as shape is for round. */
export class Attributes {
  /** The top of the tree that the attributes, or else the qualities in use, are mostly in. */
  readonly root: string | undefined;
  private readonly members: Set<string>;

  constructor(
    setting: Config['attributes'],
    qualities: readonly string[],
    private readonly dataset: Dataset,
    private readonly names: Names,
    report: Report,
  ) {
    this.members = new Set(
      typeof setting === 'string' ? this.inSubset(setting, report) : this.listed(setting, report),
    );
    const votes = new Map<string, { count: number }>();
    for (const quality of this.members.size > 0 ? this.members : qualities) {
      const tops = [...this.levels(quality)].flat().filter((iri) => this.parents(iri).length === 0);
      for (const top of tops) entry(votes, top, () => ({ count: 0 })).count++;
    }
    this.root = this.byId([...votes.keys()]).sort(
      (a, b) => votes.get(b)!.count - votes.get(a)!.count,
    )[0];
  }

  /** The nearest attribute, itself or up is_a: fewest steps, then lowest id, else the root. */
  of(quality: string): string {
    for (const level of this.levels(quality)) {
      const [nearest] = this.byId(level.filter((iri) => this.members.has(iri)));
      if (nearest !== undefined) return nearest;
    }
    return this.root ?? quality;
  }

  /** A term, then its parents, then theirs. */
  private *levels(term: string): Generator<string[]> {
    const seen = new Set([term]);
    for (let level = [term]; level.length > 0;) {
      yield level;
      level = level
        .flatMap((iri) => this.parents(iri))
        .filter((iri) => !seen.has(iri) && seen.add(iri));
    }
  }

  /** The asserted ones, among which is the genus of a definition or a post-composition. */
  private parents(term: string): string[] {
    return linksOf(this.dataset, term)
      .filter(([relation]) => relation === rdfs.subClassOf)
      .map(([, parent]) => parent);
  }

  private byId(terms: string[]): string[] {
    return terms.sort((a, b) => compareText(this.names.terms.idOf(a), this.names.terms.idOf(b)));
  }

  private inSubset(name: string, report: Report): string[] {
    const { terms, identifiers } = this.names;
    const isNamed = (subset: string): boolean =>
      subset.endsWith(`#${name}`) || subset === identifiers.shared.iri(name);
    const found = [...terms.defined()]
      .map(([iri]) => iri)
      .filter((iri) => this.dataset.objects(iri, oboInOwl.inSubset).some(isNamed));
    if (found.length === 0 && name !== DEFAULT_ATTRIBUTES) {
      report({
        kind: 'unused-setting',
        message: `"attributes" names the subset ${quote(name)}, which no loaded term is in.`,
      });
    }
    return found.filter((iri) => !terms.isObsolete(iri));
  }

  private listed(ids: readonly string[], report: Report): string[] {
    const { terms, identifiers } = this.names;
    return ids.flatMap((id) => {
      const iri = terms.current(identifiers.shared.iri(id));
      if (terms.isDefined(iri)) return iri;
      report({
        kind: 'unused-setting',
        message: `"attributes" lists ${quote(id)}, which no loaded ontology defines.`,
      });
      return [];
    });
  }
}

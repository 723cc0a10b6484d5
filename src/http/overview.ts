import type { OntologiesAnswer, Ontology } from '../answers/services.js';
import { textOf, type Term } from '../rdf/term.js';
import type { Site } from './site.js';

export type Role = 'entity' | 'absence' | 'gene' | 'taxon';

/** What a knowledge base holds, as far as its description and its pages need to know. */
export interface Overview {
  readonly classes: readonly { readonly iri: Term; readonly members: number }[];
  /** One thing of each kind. */
  readonly examples: readonly Term[];
  readonly featured: Partial<Record<Role, Term>>;
  readonly ontologies: readonly Ontology[];
}

const overviews = new WeakMap<Site['manifest'], Promise<Overview>>();

/** Asked once for each state of the data. */
export function overviewOf(site: Site): Promise<Overview> {
  const { manifest } = site;
  let overview = overviews.get(manifest);
  if (!overview) {
    overviews.set(manifest, (overview = load(site)));
    overview.catch(() => overviews.delete(manifest));
  }
  return overview;
}

async function load(site: Site): Promise<Overview> {
  const services = site.services();
  const rows = await services.rows('dataset', []);
  return {
    classes: rows.flatMap((row) =>
      row.class ? { iri: row.class, members: Number(textOf(row.members!)) } : [],
    ),
    examples: rows.flatMap(({ example }) => example ?? []).sort(),
    featured: Object.fromEntries(
      rows.flatMap(({ featured, term }) => (featured ? [[featured.replace(/.*_/, ''), term]] : [])),
    ),
    ontologies: (await services.json<OntologiesAnswer>('ontologies', [])).ontologies,
  };
}

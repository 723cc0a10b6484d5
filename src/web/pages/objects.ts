import type {
  ArticleAnswer,
  DiseaseAnswer,
  GeneAnswer,
  GenotypeAnswer,
  ObjectPhenotype,
  PhenotypeAnswer,
  Specimen,
  TaxonAnswer,
} from '../../answers/objects.js';
import type { DataObject, SummaryAnswer } from '../../answers/services.js';
import { append } from '../../platform/collections.js';
import { citations, evidenceLinks, whyLink } from '../citations.js';
import { characterChart } from '../figures.js';
import { counted, markup, number, text, type Content } from '../html.js';
import { downloads, type Page } from '../layout.js';
import { markdown } from '../markdown.js';
import {
  actions,
  columns,
  elsewhere,
  facts,
  folded,
  heading,
  links,
  section,
  table,
} from '../parts.js';
import { lineage } from '../tree.js';
import type { View } from '../view.js';
import { candidatesFor } from './candidates.js';
import { similarTo } from './similarity.js';

const MOST_UNFOLDED = 30;

function listed(view: View, title: string, things: readonly DataObject[]): Content {
  return section(markup`${title} <small>${things.length}</small>`, columns(view, things));
}

function phenotypeTable(
  view: View,
  phenotypes: readonly ObjectPhenotype[],
  taxon?: string,
): Content {
  if (!phenotypes.some(({ entity }) => entity)) return listed(view, 'Phenotypes', phenotypes);
  const row = (phenotype: ObjectPhenotype): Content[] => {
    const { entity, label, source_url: url } = phenotype;
    const rest =
      entity && label.startsWith(`${entity.label}, `)
        ? label.slice(entity.label.length + 2)
        : label;
    return [
      entity && view.link(entity),
      view.link({ ...phenotype, label: rest }),
      citations(view, phenotype.sources),
      evidenceLinks(
        url && markup`<a href="${view.hrefOf({ url })}">source</a>`,
        taxon && entity && whyLink(view, taxon, entity.id),
      ),
    ];
  };
  const rows = (some: readonly ObjectPhenotype[]): Content =>
    table(['Anatomy', 'Quality', 'Paper', 'Evidence'], some.map(row));
  const regions = new Map<string, ObjectPhenotype[]>();
  for (const phenotype of phenotypes) append(regions, phenotype.region?.label ?? '', phenotype);
  const groups = [...regions]
    .sort(([a, some], [b, others]) => Number(!a) - Number(!b) || others.length - some.length)
    .map(
      ([region, some]) =>
        markup`<details class="file region"${phenotypes.length <= MOST_UNFOLDED && markup` open`}><summary><b>${text(region || 'elsewhere')}</b> <span class="gist">${number(some.length)}</span></summary>${rows(some)}</details>`,
    );
  return section(
    markup`Phenotypes <small>${phenotypes.length}</small>`,
    phenotypes.some(({ region }) => region) ? groups : folded(phenotypes, rows),
    markup`Download them with their papers as ${downloads(view, ['json'], { sources: true })}${taxon && markup`, or with those of the taxa below as <a href="${view.href('phenotypes.csv', { subject: taxon, sources: true })}">CSV</a>`}.`,
  );
}

export function specimenName({ collection, catalog_number: number }: Specimen): string {
  return [collection?.label, number].filter(Boolean).join(' ');
}

export async function taxonPage(view: View, taxon: TaxonAnswer): Promise<Page> {
  const { id, label, rank } = taxon;
  const { total } = await view.ask<{ total: number }>('phenotypes', {
    subject: id,
    shape: 'flat',
    limit: 0,
  });
  const hasBelow = total > taxon.phenotypes.length;
  return {
    title: label,
    body: [
      heading(rank?.label ?? 'Taxon', view.name(taxon), id),
      await lineage(view, taxon, (above) => view.hrefOf(above)),
      total === 0 && markup`<p class="empty">No study scores this taxon, or any below it.</p>`,
      actions(
        total > 0 && [
          view.href('phenotypes', { subject: id }),
          `${counted(total, 'annotation')}${hasBelow ? ', with the taxa below' : ''}`,
        ],
        total > 0 && [
          view.href('phenotypes/summary', { subject: id }),
          'Characters, and the genes that share them',
        ],
        hasBelow && [view.href('changes', { taxon: id }), 'What changes in it'],
        [view.at('term/{id}', id), 'As an ontology term'],
      ),
      listed(view, 'Taxa below', taxon.children),
      hasBelow &&
        (await candidatesFor(view, { taxon: id }, 'Candidate genes for what changes in it')),
      phenotypeTable(view, taxon.phenotypes, id),
      !hasBelow &&
        total > 0 &&
        (await candidatesFor(
          view,
          { taxon: id, profile: 'own' },
          'Genes whose mutants share its traits',
        )),
      taxon.phenotypes.length > 0 && (await similarTo(view, taxon, 'genes')),
      listed(view, 'Studies', taxon.publications),
      section(
        'Specimens',
        taxon.specimens.length > 0 &&
          markup`<p>${[...new Set(taxon.specimens.map(specimenName))].join(', ')}</p>`,
      ),
    ],
  };
}

export async function genePage(view: View, gene: GeneAnswer): Promise<Page> {
  const { characters } = await view.ask<SummaryAnswer>('summary', {
    subject: gene.id,
    order: 'shared',
  });
  const shared = characters.filter(({ taxa }) => taxa.count > 0).length;
  return {
    title: gene.label,
    body: [
      heading('Gene', view.name(gene), gene.id),
      elsewhere(view, gene),
      section(
        'Where taxa vary as its mutants do',
        folded(characters, (some) => characterChart(view, some), 15),
        `Its mutants differ in ${counted(characters.length, 'character')}, and taxa vary in ${shared} of them. The bars count all the taxa and all the genes that have each.`,
      ),
      characters.length > 0 && (await similarTo(view, gene, 'variation')),
      gene.phenotypes.length > 0 &&
        (await similarTo(view, gene, characters.length > 0 ? 'taxa' : 'diseases')),
      phenotypeTable(view, gene.phenotypes),
      listed(view, 'Genotypes', gene.genotypes),
      listed(view, 'Diseases', gene.diseases),
      listed(view, 'Publications', gene.publications),
    ],
  };
}

export function genotypePage(
  view: View,
  { id, label, genes, phenotypes, publications }: GenotypeAnswer,
): Page {
  return {
    title: label,
    body: [
      heading('Genotype', text(label), id),
      elsewhere(view, { id }),
      facts({ Genes: genes.length > 0 ? links(view, genes) : 'None is known.' }),
      phenotypes.length > 0
        ? phenotypeTable(view, phenotypes)
        : markup`<p class="empty">No source gives this genotype a phenotype.</p>`,
      listed(view, 'Publications', publications),
    ],
  };
}

export function phenotypePage(view: View, phenotype: PhenotypeAnswer): Page {
  const { label, entity, quality, related_entity: related, measurement, unit } = phenotype;
  return {
    title: label,
    body: [
      heading('Phenotype', text(label), entity ? undefined : phenotype.id),
      facts({
        Anatomy: entity && view.link(entity),
        Quality: quality && view.link(quality),
        Towards: related && view.link(related),
        Count: phenotype.count,
        Measurement: measurement !== undefined && `${measurement} ${unit?.label ?? ''}`,
      }),
      actions(
        entity && quality
          ? phenotype.taxa.length + phenotype.genes.length > 0 && [
              view.href('phenotypes', { entity: entity.id, quality: quality.id }),
              'On the tree, with sources',
            ]
          : [view.at('term/{id}', phenotype.id), 'As an ontology term'],
        entity &&
          quality && [
            view.href('trait', { entity: entity.id, quality: quality.id }),
            'As a trait, with candidate genes',
          ],
      ),
      listed(view, 'Taxa', phenotype.taxa),
      listed(view, 'Genes', phenotype.genes),
      listed(view, 'Genotypes', phenotype.genotypes),
      listed(view, 'Diseases', phenotype.diseases),
      listed(view, 'Publications', phenotype.publications),
    ],
  };
}

export async function diseasePage(view: View, disease: DiseaseAnswer): Promise<Page> {
  const { id, label, phenotypes, excluded, features, genes } = disease;
  return {
    title: label,
    body: [
      heading('Disease', text(label), id),
      elsewhere(view, disease),
      facts({ Genes: links(view, genes), 'Inheritance and course': links(view, features) }),
      listed(view, 'Phenotypes', phenotypes),
      listed(view, 'Stated to be absent', excluded),
      phenotypes.length > 0 && (await similarTo(view, disease, 'diseases')),
    ],
  };
}

export function articlePage(view: View, article: ArticleAnswer): Page {
  const { lexicon } = view.services;
  const own = lexicon.find(article.id)!;
  const hrefOf = (label: string): string | undefined => {
    if (/^pk:\w+$/.test(label)) return `${view.href('vocab')}#${label.slice('pk:'.length)}`;
    const named = lexicon.named(label);
    const found =
      named.find(({ ontologies }) => ontologies.some((iri) => own.ontologies.includes(iri))) ??
      named[0] ??
      (label.includes(':') ? lexicon.find(label) : undefined);
    return found && view.hrefOf(found);
  };
  return {
    title: article.label,
    body: [
      heading('Article', text(article.label)),
      facts({ By: article.authors.join(', '), Status: article.status }),
      markup`<article class="prose">${article.abstract && markup`<div class="lead">${markdown(article.abstract, hrefOf)}</div>`}${article.description && markdown(article.description, hrefOf)}</article>`,
      listed(view, 'Cited by', article.cited_by),
    ],
  };
}

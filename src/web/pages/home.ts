import { overviewOf, type Overview } from '../../http/overview.js';
import { WHOLE_DUMP } from '../../linked/index.js';
import type { Manifest } from '../../snapshot/manifest.js';
import { counted, joined, markup, number, type Content, type Html } from '../html.js';
import { searchBox, type Page } from '../layout.js';
import { actions, heading, maybeLink, section, table } from '../parts.js';
import type { Thing, View } from '../view.js';
import { ontologyTable } from './ontologies.js';

/** What the data is about, where kb.yaml does not say. */
function about({ taxa, genes, diseases }: Manifest['counts']): string {
  if (taxa > 0)
    return `How species differ in their anatomy${genes > 0 ? ', and which genes change the same structures when they are mutated' : ''}.`;
  if (diseases > 0)
    return `The phenotypes of diseases${genes > 0 ? ', and the genes behind them' : ''}.`;
  return genes > 0
    ? 'The phenotypes of mutants, by gene.'
    : 'Ontologies to search, browse and query.';
}

export async function homePage(view: View): Promise<Page> {
  const { title, counts, description = about(counts), builtAt, sources } = view.site.manifest;
  const overview = await overviewOf(view.site);
  const figures = [
    [counts.annotations, 'annotations', 'phenotypes'],
    [counts.taxa, 'annotated taxa', 'browse/taxon'],
    [counts.genes, 'genes', 'browse/gene'],
    [counts.diseases, 'diseases', 'browse/disease'],
    [
      overview.classes.find(({ iri }) => iri.endsWith('BibliographicResource'))?.members ?? 0,
      'publications',
      'browse/publication',
    ],
    [counts.terms, 'terms', 'ontologies'],
  ] as const;
  const loaded = sources.filter(({ status }) => status === 'loaded').length;
  return {
    title,
    hasOwnSearch: true,
    body: [
      markup`<div class="hero"><h1>${title}</h1><p>${description}</p>${searchBox(view, 'search')}</div>`,
      markup`<ul class="figures">${figures.map(([count, what, path]) => count > 0 && markup`<li><a href="${view.href(path)}"><b>${number(count)}</b> ${what}</a></li>`)}</ul>`,
      section('Questions to start with', questions(view, overview)),
      section(
        'What is loaded',
        ontologyTable(view, overview.ontologies),
        markup`Built on <time datetime="${builtAt}">${builtAt.slice(0, 10)} at ${builtAt.slice(11, 16)} UTC</time> from <a href="${view.href('dumps')}">${counted(loaded, 'file')}</a>, among them ${counts.studies > 0 && `${counted(counts.studies, 'character matrix', 'character matrices')} and `}these ontologies.`,
      ),
    ],
  };
}

function questions(view: View, { featured, examples }: Overview): Content {
  const disease = examples
    .map((iri) => view.services.lexicon.get(iri))
    .find((item) => item?.kind === 'disease');
  const [entity, absence, gene, taxon] = [
    featured.entity,
    featured.absence,
    featured.gene,
    featured.taxon,
  ].map((iri) => view.services.lexicon.get(iri ?? ''));
  const name = (thing: Thing): Html => markup`<b>${view.name(thing)}</b>`;
  const all = [
    absence && [
      view.href('trait', { entity: absence.id }),
      markup`Who lacks the ${name(absence)}, and where on the tree${gene ? ', and by which genes' : ''}?`,
    ],
    taxon &&
      gene && [
        view.href('phenotypes/summary', { subject: gene.id }),
        markup`Which taxa vary where mutants of ${name(gene)} do?`,
      ],
    entity && [
      view.at('term/{id}', entity.id),
      markup`How does the ${name(entity)} vary${gene && ', in taxa and in mutants'}?`,
    ],
    absence && [
      view.href('changes', { entity: absence.id }),
      markup`Where on the tree does the ${name(absence)} differ?`,
    ],
    absence && [
      view.href('matrix', { entity: absence.id, parts: true }),
      markup`Which taxa have the ${name(absence)} and its parts, and which lack them?`,
    ],
    entity &&
      gene && [
        view.href('phenotypes', { entity: entity.id, parts: true, type: 'devo' }),
        markup`Which genes change the ${name(entity)}?`,
      ],
    taxon && [view.at('taxon/{id}', taxon.id), markup`What is known of ${name(taxon)}?`],
    disease && [
      view.hrefOf(disease),
      markup`What is ${name(disease)} like, and which diseases resemble it?`,
    ],
    disease && [
      view.href('analyze/phenotypes'),
      markup`Which diseases fit a set of <b>signs and symptoms</b>?`,
    ],
  ].filter((pair) => pair !== undefined);
  return (
    all.length > 0 &&
    markup`<ul class="questions">${all.map(([href, question]) => markup`<li><a href="${href}">${question}</a></li>`)}</ul>`
  );
}

export async function datasetPage(view: View): Promise<Page> {
  const { graphs, sources, counts, license } = view.site.manifest;
  const { ontologies } = await overviewOf(view.site);
  const rows = graphs.map(({ name, file, triples }): Content[] => {
    const source = sources.find(({ graph }) => graph === name);
    const licences =
      ontologies.find((ontology) => ontology.file === source?.name)?.license?.split('\n') ?? [];
    return [
      markup`<a href="${view.href(`dumps/${file}`)}">${source?.name ?? name}</a>`,
      source?.format,
      source?.version,
      joined(licences.map(maybeLink)),
      triples,
    ];
  });
  return {
    title: 'Sources and dumps',
    body: [
      heading('The dataset', 'Sources and dumps'),
      markup`<p>There are ${counted(counts.triples, 'triple')}, in a named graph for each source and three of phenokb's own. Each graph can be had as gzipped TriG.${license && markup` The licence of the whole is ${maybeLink(license)}.`}</p>`,
      actions(
        [view.href(`dumps/${WHOLE_DUMP}`), 'Download everything'],
        [view.href('.well-known/void.ttl'), 'VoID and DCAT'],
        [view.href('fragments'), 'Triple Pattern Fragments'],
      ),
      table(['Graph', 'Format', 'Version', 'Licence', 'Triples'], rows),
    ],
  };
}

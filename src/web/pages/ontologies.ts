import type { OntologiesAnswer, Ontology, OntologyAnswer } from '../../answers/services.js';
import { ONTOLOGY_FORMATS } from '../../export/formats.js';
import { counted, joined, markup, text, type Content } from '../html.js';
import type { Page } from '../layout.js';
import { actions, facts, folded, heading, links, maybeLink, section, table } from '../parts.js';
import type { Query, View } from '../view.js';

const FORMAT_NAMES = {
  json: 'OBO Graphs JSON',
  obo: 'OBO',
  oboxml: 'OBO-XML',
  rdf: 'RDF/XML',
  ttl: 'Turtle',
  nt: 'N-Triples',
  jsonld: 'JSON-LD',
};

export function ontologyTable(view: View, ontologies: readonly Ontology[]): Content {
  return table(
    ['Ontology', 'Title', 'Category', 'Version', 'Terms'],
    ontologies
      .toSorted((a, b) => b.counts.term_count - a.counts.term_count)
      .map((ontology) => [
        view.link({ ...ontology, name: ontology.id }),
        ontology.title && text(ontology.title),
        ontology.categories.join(', '),
        ontology.version,
        ontology.counts.term_count,
      ]),
  );
}

export function ontologiesPage(view: View, { ontologies }: OntologiesAnswer): Page {
  return {
    title: 'Ontologies',
    body: [
      markup`<h1>Ontologies</h1>`,
      ontologyTable(view, ontologies) || markup`<p>None matches.</p>`,
    ],
  };
}

export function ontologyPage(view: View, ontology: OntologyAnswer): Page {
  const { id, name, counts } = ontology;
  const terms = (query: Query): string => view.at('ontologies/{id}/terms', id, query);
  const download = (format: string, query: Query = {}): string =>
    view.at(`ontologies/{id}/download.${format}`, id, query);
  return {
    title: name,
    body: [
      heading('Ontology', text(name), id),
      ontology.description && markup`<p class="lead">${text(ontology.description)}</p>`,
      actions(
        [terms({}), 'All terms'],
        [terms({ select: 'roots' }), 'Roots'],
        [terms({ select: 'obsoletes' }), 'Obsolete terms'],
        [view.href('validate', { file: ontology.file }), 'Validation'],
      ),
      facts({
        Version: ontology.version,
        Licence: ontology.license && maybeLink(ontology.license),
        IRI: ontology.ontology_iri,
        Holds: `${counted(counts.term_count, 'term')}, ${counted(counts.obsolete_count, 'obsolete one')} and ${counted(counts.relation_count, 'relation')}`,
        Prefixes: ontology.id_prefixes.join(', '),
        Imports: links(view, ontology.imports),
        Download: joined(
          ONTOLOGY_FORMATS.map(
            (format) => markup`<a href="${download(format.name)}">${FORMAT_NAMES[format.name]}</a>`,
          ),
          ' · ',
        ),
      }),
      section(
        'Subsets',
        table(
          ['Subset', 'Description', 'Terms', 'Download'],
          ontology.subsets.map((subset) => [
            markup`<a href="${terms({ subset: subset.name })}">${subset.name}</a>`,
            subset.description,
            subset.term_count,
            markup`<a href="${download('obo', { subset: subset.name })}">OBO</a>`,
          ]),
        ),
      ),
      section(
        'Header',
        folded(ontology.metadata, (some) =>
          table(
            ['Property', 'Value'],
            some.map(({ property, value, target }) => [
              property.name,
              maybeLink(target?.id ?? String(value)),
            ]),
          ),
        ),
      ),
    ],
  };
}

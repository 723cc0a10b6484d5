import { isoDate, valuesOf } from '../../formats/obo/reader.js';
import { quote, type Report } from '../../formats/problem.js';
import { append, compareText, entry } from '../../platform/collections.js';
import type { Graph } from '../../rdf/graph.js';
import { inBestLanguage } from '../../rdf/language.js';
import { prefixOf } from '../../rdf/prefixes.js';
import { integer, isIri, textOf, type Term } from '../../rdf/term.js';
import { dc, dcterms, dwc, oboInOwl, owl, pk, ps, rdf, rdfs, skos } from '../../rdf/vocabulary.js';
import type { Config } from '../config.js';
import type { Names } from '../ids/meanings.js';
import { ontologyName, shortName } from '../ids/scopes.js';
import { importedSource, type Loaded } from '../link/ontology-graphs.js';
import type { Ontology, Source } from '../read/sources.js';
import { describeHierarchy } from './hierarchy.js';

/** For each thing that is told of an ontology: where files keep it, the best place first. */
const METADATA = [
  [dcterms.title, [dcterms.title, dc.title, rdfs.label, skos.prefLabel]],
  [dcterms.description, [dcterms.description, dc.description, rdfs.comment]],
  [dcterms.license, [dcterms.license, dcterms.rights, dc.rights]],
  [owl.versionInfo, [owl.versionInfo, owl.versionIRI, oboInOwl.date]],
] as const;

export function loadedOntologies(
  sources: readonly Source<Ontology>[],
  graphs: readonly Graph[],
  { identifiers }: Names,
): Loaded[] {
  const names = sources.map(ontologyName);
  const taken = new Set<string>();
  return sources.map((source, index) => {
    // `pato/pato-base` is PATO, unless PATO is loaded too. Files that claim one name go by their own.
    const choices = (at: number): string[] => [
      names[at]!.split('/')[0]!,
      names[at]!,
      shortName(sources[at]!.name),
    ];
    const isOwn = (name: string, rank: number): boolean =>
      sources.every((_, other) => other === index || choices(other)[rank] !== name);
    const plain =
      (choices(index).find(isOwn) ?? names[index]!).replace(/[^a-z\d_-]+/g, '-') || 'ontology';
    let id = plain;
    for (let number = 2; taken.has(id); number++) id = `${plain}-${number}`;
    taken.add(id);
    const scope = identifiers.scopeOf(source);
    const stanzas = source.content.stanzas.filter(({ type }) => type !== 'Typedef');
    return {
      id,
      source,
      graph: graphs[index]!,
      terms: new Set(stanzas.map((stanza) => scope.iri(stanza.id))),
    };
  });
}

/** Gives each ontology a node, at the address of its route, with what /ontologies says of it. */
export function describeOntologies(
  all: readonly Loaded[],
  { names, derived }: { names: Names; derived: Graph },
  categories: Config['categories'],
  report: Report,
): void {
  const roles = rolesBySource(derived, names);
  for (const loaded of all) {
    const { id, source, graph } = loaded;
    const node = `ontologies/${id}`;
    const iris = graph.subjectsOfType(owl.Ontology);
    const iri = iris.find(isIri) ?? iris[0]!;
    derived.add(node, rdf.type, pk.Ontology);
    derived.addText(node, pk.id, id);
    derived.add(node, pk.graph, graph.name);
    derived.addText(node, pk.file, source.name);
    if (isIri(iri)) derived.add(node, pk.ontology_iri, iri);
    for (const [key, places] of METADATA) {
      const found =
        places
          .map((place) => graph.objects(iri, place).filter((value) => !value.startsWith('_:')))
          .find(({ length }) => length > 0) ?? [];
      const texts = inBestLanguage(found).map(textOf);
      // A release has both "2025-12-04" and "releases/2025-12-04".
      derived.addText(
        node,
        key,
        key === owl.versionInfo
          ? isoDate(texts.sort((a, b) => a.length - b.length)[0])
          : texts.join('\n'),
      );
    }
    derived.addText(node, pk.name, derived.objects(node, dcterms.title).map(textOf)[0]);
    for (const target of valuesOf(source.content.header, 'import')) {
      const imported = importedSource(
        target,
        all.map((other) => other.source),
      );
      if (imported)
        derived.add(
          node,
          pk.imports,
          `ontologies/${all.find((other) => other.source === imported)!.id}`,
        );
      else derived.addText(node, pk.unresolved_import, target);
    }
    const relations = source.content.stanzas.length - loaded.terms.size;
    const stated = [dcterms.subject, dc.subject]
      .flatMap((key) => graph.objects(iri, key))
      .map(textOf);
    const role = relations > loaded.terms.size ? 'relations' : roles.get(source.name);
    const own = Object.hasOwn(categories, id) ? categories[id]! : [role, ...stated];
    for (const category of own) derived.addText(node, pk.category, category);
    derived.add(node, pk.relation_count, integer(relations));
    describeContents(loaded, node, names, derived);
    describeHierarchy(loaded, node, names.terms, derived);
  }
  for (const id of Object.keys(categories).filter(
    (key) => !all.some((loaded) => loaded.id === key),
  )) {
    const message = `"categories" lists ${quote(id)}, which is no loaded ontology's id. These are: ${all.map((loaded) => loaded.id).join(', ')}.`;
    report({ kind: 'unused-setting', message });
  }
}

function describeContents(
  { graph, terms }: Loaded,
  node: string,
  names: Names,
  derived: Graph,
): void {
  const counts = { [pk.term_count]: 0, [pk.obsolete_count]: 0, [pk.instance_count]: 0 };
  const prefixes = new Set<string | undefined>();
  const subsets = new Map<Term, Term[]>();
  for (const subject of graph.subjects()) {
    if (graph.has(subject, rdfs.subPropertyOf, oboInOwl.SubsetProperty))
      entry(subsets, subject, () => []);
    for (const subset of graph.objects(subject, oboInOwl.inSubset).filter(isIri))
      append(subsets, subset, subject);
    const isClass = graph.has(subject, rdf.type, owl.Class);
    if (terms.has(subject)) {
      const isObsolete = graph
        .objects(subject, owl.deprecated)
        .some((flag) => textOf(flag) === 'true');
      counts[isObsolete ? pk.obsolete_count : isClass ? pk.term_count : pk.instance_count]!++;
      prefixes.add(prefixOf(names.terms.idOf(subject)));
    } else if (isIri(subject) && (isClass || graph.has(subject, rdf.type, owl.NamedIndividual))) {
      derived.add(subject, pk.mentioned_in, graph.name);
    }
  }
  for (const [key, count] of Object.entries(counts)) derived.add(node, key, integer(count));
  for (const prefix of prefixes) derived.addText(node, pk.prefix, prefix);
  for (const [iri, members] of subsets) {
    const subset = derived.node(
      [pk.tag, iri],
      [pk.term_count, integer(members.filter((member) => terms.has(member)).length)],
    );
    derived.add(node, pk.subset, subset);
    derived.addText(subset, rdfs.label, iri.replace(/^.*[#/]/, ''));
    derived.addText(subset, dcterms.description, graph.objects(iri, rdfs.comment).map(textOf)[0]);
  }
}

/** What the annotations mostly use each source's terms as. No prefix has a role built in. */
function rolesBySource(derived: Graph, { terms }: Names): Map<string | undefined, string> {
  const used = {
    anatomy: new Set<Term>(),
    quality: new Set<Term>(),
    taxonomy: new Set(derived.subjectsOfType(dwc.Taxon)),
  };
  for (const phenotype of derived.subjectsOfType(pk.Phenotype)) {
    used.anatomy.add(derived.objects(phenotype, ps.entity_term)[0]!);
    used.quality.add(derived.objects(phenotype, ps.quality_term)[0]!);
  }
  const tallies = Object.entries(used).flatMap(([role, iris]) => {
    const bySource = new Map<string | undefined, Term[]>();
    for (const iri of iris) append(bySource, terms.sourceOf(iri), iri);
    return [...bySource].map(([source, { length }]) => ({ source, role, length }));
  });
  tallies.sort((a, b) => a.length - b.length || compareText(b.role, a.role));
  return new Map(tallies.map(({ source, role }) => [source, role]));
}

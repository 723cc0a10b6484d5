import { overviewOf } from '../http/overview.js';
import type { Site } from '../http/site.js';
import { Graph } from '../rdf/graph.js';
import { isFullIri, safeIri } from '../rdf/iri.js';
import { integer, literal, type Term } from '../rdf/term.js';
import { NAMESPACES, dcterms, foaf, owl, prov, rdf, rdfs, xsd } from '../rdf/vocabulary.js';
import { OBJECT_TYPES } from '../services/entry.js';
import { WHOLE_DUMP } from './dumps.js';
import { addSearchForm } from './fragments.js';
import { dcat, sd, spdx, voidTerms as v } from './vocabulary.js';

const MEDIA_TYPES = 'https://www.iana.org/assignments/media-types/';

const RESULT_FORMATS = [
  'SPARQL_Results_JSON',
  'SPARQL_Results_XML',
  'SPARQL_Results_CSV',
  'SPARQL_Results_TSV',
  'Turtle',
  'N-Triples',
  'RDF_XML',
  'JSON-LD',
  'N-Quads',
  'TriG',
  'N3',
];

export const datasetIri = (base: string): string => `${base}#dataset`;

/** The knowledge base in VoID and DCAT: its size, its sources, and every way into it. */
export async function describeDataset(site: Site, { withGraphs = true } = {}): Promise<Graph> {
  const { base, manifest } = site;
  const { classes, examples } = await overviewOf(site);
  const { addresses } = site.services();
  const graph = new Graph('');
  const dataset = datasetIri(base);
  const say = (predicate: Term, ...objects: Term[]): void =>
    objects.forEach((object) => graph.add(dataset, predicate, object));
  const builtAt = literal(manifest.builtAt, xsd.dateTime);

  graph.add(`${base}.well-known/void`, rdf.type, v.DatasetDescription);
  graph.add(`${base}.well-known/void`, foaf.primaryTopic, dataset);
  say(rdf.type, v.Dataset, dcat.Dataset);
  graph.addText(dataset, dcterms.title, manifest.title);
  graph.addText(dataset, dcterms.description, manifest.description);
  if (manifest.license) say(dcterms.license, safeIri(manifest.license));
  say(dcterms.modified, builtAt);
  say(
    prov.wasGeneratedBy,
    graph.node(
      [rdf.type, prov.Activity],
      [prov.endedAtTime, builtAt],
      [rdfs.label, literal(manifest.builtBy)],
    ),
  );
  say(dcat.landingPage, base);
  say(v.triples, integer(manifest.counts.triples));
  say(v.uriSpace, literal(`${base}id/`));
  say(v.sparqlEndpoint, `${base}sparql`);
  say(
    v.vocabulary,
    `${base}vocab`,
    NAMESPACES.ps,
    NAMESPACES.owl,
    NAMESPACES.dwc,
    NAMESPACES.dcterms,
    NAMESPACES.prov,
    NAMESPACES.oboInOwl,
  );
  for (const { iri, members } of classes)
    say(v.classPartition, graph.node([v.class, iri], [v.entities, integer(members)]));
  for (const iri of examples) {
    say(v.exampleResource, iri);
    graph.add(iri, foaf.isPrimaryTopicOf, addresses.urlOf(iri));
  }
  say(
    rdfs.seeAlso,
    `${base}ontologies`,
    ...OBJECT_TYPES.map((type) => `${base}browse/${type}?limit=100`),
  );
  addDump(graph, dataset, `${base}dumps/${WHOLE_DUMP}`);
  addSearchForm(graph, dataset, base);

  graph.add(`${base}sparql`, rdf.type, dcat.DataService);
  graph.add(`${base}sparql`, dcat.endpointURL, `${base}sparql`);
  graph.add(`${base}sparql`, dcat.servesDataset, dataset);
  if (withGraphs) await addGraphs(site, graph);
  return graph;
}

async function addGraphs(site: Site, graph: Graph): Promise<void> {
  const { base, manifest } = site;
  const { ontologies } = await overviewOf(site);
  const dataset = datasetIri(base);
  for (const part of manifest.graphs) {
    const subset = base + part.name;
    const source = manifest.sources.find((record) => record.graph === part.name);
    const ontology = ontologies.find(({ file }) => file === source?.name);
    graph.add(dataset, v.subset, subset);
    graph.add(subset, rdf.type, v.Dataset);
    graph.addText(subset, dcterms.title, ontology?.title ?? source?.name ?? part.name);
    graph.add(subset, v.triples, integer(part.triples));
    addDump(graph, subset, `${base}dumps/${part.file}`);
    for (const licence of ontology?.license?.split('\n') ?? []) {
      graph.add(
        subset,
        isFullIri(licence) ? dcterms.license : dcterms.rights,
        isFullIri(licence) ? safeIri(licence) : literal(licence),
      );
    }
    if (!source) continue;
    const checksum = graph.node(
      [spdx.algorithm, spdx.checksumAlgorithm_sha256],
      [spdx.checksumValue, literal(source.sha256!, xsd.hexBinary)],
    );
    const file = graph.node(
      [rdf.type, prov.Entity],
      [rdfs.label, literal(source.name)],
      [spdx.checksum, checksum],
    );
    graph.addText(file, dcterms.format, source.format);
    graph.addText(file, owl.versionInfo, source.version ?? source.commit);
    for (const derived of [dataset, subset]) graph.add(derived, prov.wasDerivedFrom, file);
  }
}

function addDump(graph: Graph, dataset: Term, url: string): void {
  graph.add(dataset, v.dataDump, url);
  graph.add(
    dataset,
    dcat.distribution,
    graph.node(
      [rdf.type, dcat.Distribution],
      [dcat.downloadURL, url],
      [dcat.mediaType, `${MEDIA_TYPES}application/trig`],
      [dcat.compressFormat, `${MEDIA_TYPES}application/gzip`],
    ),
  );
}

/** The endpoint's SPARQL 1.1 Service Description. */
export function describeEndpoint({ base, manifest }: Site): Graph {
  const graph = new Graph('');
  const [service, dataset] = [`${base}sparql`, datasetIri(base)];
  const sized = (triples: number): Term =>
    graph.node([rdf.type, sd.Graph], [v.triples, integer(triples)]);
  graph.add(service, rdf.type, sd.Service);
  graph.add(service, sd.endpoint, service);
  graph.add(service, sd.supportedLanguage, sd.SPARQL11Query);
  graph.add(service, sd.feature, sd.UnionDefaultGraph);
  for (const format of RESULT_FORMATS)
    graph.add(service, sd.resultFormat, `http://www.w3.org/ns/formats/${format}`);
  graph.add(service, sd.defaultDataset, dataset);
  graph.add(dataset, rdf.type, sd.Dataset);
  graph.addText(dataset, dcterms.title, manifest.title);
  graph.add(dataset, sd.defaultGraph, sized(manifest.counts.triples));
  for (const { name, triples } of manifest.graphs) {
    graph.add(
      dataset,
      sd.namedGraph,
      graph.node([rdf.type, sd.NamedGraph], [sd.name, base + name], [sd.graph, sized(triples)]),
    );
  }
  return graph;
}

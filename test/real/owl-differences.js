// The rows of "Mapping to OWL" in docs/formats.md, as rewritings of axioms in functional syntax.
// Each takes away one kind of difference, so that any other kind is left to fail the test.

const OBO = 'http://purl.obolibrary.org/obo/';

/** The OWL API's IRIs for the classic relations that the three files use, with RO's. */
const CLASSIC = {
  BFO_0000056: 'RO_0000056',
  'OBO_REL#_part_of': 'BFO_0000050',
  'OBO_REL#_has_part': 'BFO_0000051',
  'OBO_REL#_has_quality': 'RO_0000086',
  'OBO_REL#_adjacent_to': 'RO_0002220',
  'OBO_REL#_transformation_of': 'RO_0002494',
  'tao#adjacent_to': 'RO_0002220',
  'tao#has_quality': 'RO_0000086',
  'tao#homologous_to': 'RO_0002158',
  'uberon#has_participant': 'RO_0000057',
};

const STRING = /"(?:[^"\\]|\\.)*"/g;
const ANNOTATION = /Annotation\(\S+ (?:"(?:[^"\\]|\\.)*"|[^\s()]+)\) /g;

function iriOf(id, idspaces = new Map()) {
  if (/^https?:/.test(id)) return `<${id}>`.replace(new RegExp(`^<${OBO}(.*)>$`), 'obo:$1');
  const [, prefix, local] = /^([^:]+):(.*)$/.exec(id);
  if (idspaces.has(prefix)) return `<${idspaces.get(prefix)}${local}>`;
  return `obo:${prefix}${local.includes('_') ? '#_' : '_'}${local}`;
}

/** The OWL API's axioms for this OBO text, changed as the documentation says that ours differ. */
export function asDocumented(axioms, obo) {
  const idspaces = new Map(
    [...obo.matchAll(/^idspace: (\S+) (\S+)/gm)].map((line) => line.slice(1)),
  );
  const altIds = new Set([...obo.matchAll(/^alt_id: (\S+)/gm)].map(([, id]) => iriOf(id)));
  const stanzas = new Set([...obo.matchAll(/^id: (\S+:\S+)/gm)].map(([, id]) => iriOf(id)));
  const isOfAltId = (axiom) => {
    const term =
      /^AnnotationAssertion\((?:owl:deprecated|obo:IAO_0000231|obo:IAO_0100001) (\S+) /.exec(
        axiom,
      )?.[1];
    return altIds.has(term) && !stanzas.has(term);
  };
  const expand = (iri, prefix, local) =>
    idspaces.has(prefix) ? iriOf(`${prefix}:${local}`, idspaces) : iri;
  return comparable(
    [...axioms]
      .filter((axiom) => !isOfAltId(axiom))
      .filter((axiom) => !/^AnnotationAssertion\(rdfs:(label|comment) \S+ ""\)/.test(axiom))
      .filter(
        (axiom) =>
          !/^AnnotationAssertion\(rdfs:label (oboInOwl:|rdfs:|owl:|obo:IAO_0\d+ "(definition|term replaced by|antisymmetric property|expand \w+ to)")/.test(
            axiom,
          ),
      )
      .map((axiom) =>
        axiom
          .replace(
            /((?:obo:IAO_0100001|oboInOwl:consider) \S+ )"([^"]+)"/,
            (_, start, id) => start + iriOf(id),
          )
          .replaceAll('obo:pato/pato-base#', 'obo:pato#')
          .replace(/obo:([\w#]+)/g, (iri, name) => `obo:${CLASSIC[name] ?? name}`)
          .replace(/obo:([a-z]+\d?)_(\w+)/g, expand)
          .replace(/oboInOwl:(\w+):(\w+)/g, (iri, prefix, local) =>
            expand(iriOf(`${prefix}:${local}`), prefix, local),
          )
          .replace(/<http:\/\/www.geneontology.org\/formats\/oboInOwl#([^>]+)>/g, 'oboInOwl:$1'),
      ),
  );
}

/** Our axioms, less what the documentation says that we add. */
export function withoutAdditions(axioms, obo) {
  const version = /^data-version: (.*)/m.exec(obo)[1];
  const implied = new Set(
    [...axioms].flatMap((axiom) => {
      const [, term, link] =
        /^SubClassOf\((?:.* )?(\S+) Object(?:Min|Exact)Cardinality\([1-9]\d* (.*)\)\)$/.exec(
          axiom,
        ) ?? [];
      return term ? axiom.replace(/Object\w+Cardinality.*/, `ObjectSomeValuesFrom(${link}))`) : [];
    }),
  );
  const kept = [...axioms]
    .filter((axiom) => axiom !== `Annotation(owl:versionInfo "${version}")`)
    .filter((axiom) => !axiom.startsWith('Annotation(oboInOwl:idspace '))
    .filter((axiom) => !/oboInOwl:hasAlternativeId \S+ "OBO_REL:/.test(axiom))
    .map((axiom) =>
      axiom
        .replace(/Annotation\(oboInOwl:shorthand "[^"]+"\) /g, '')
        .replace(
          /ObjectSomeValuesFrom\(([^()]+)\) (?=.*Object(?:Min|Exact)Cardinality\([1-9]\d* \1\))/g,
          '',
        ),
    );
  return { axioms: comparable(kept), implied };
}

/** Without shorthands or declarations of what has no stanza, and with each set in one order. */
function comparable(axioms) {
  const sorted = (axiom) => {
    const remarks = axiom.match(ANNOTATION) ?? [];
    const bare = axiom.replace(ANNOTATION, '');
    const rest = /ObjectIntersectionOf/.test(bare.replace(STRING, ''))
      ? bare.replace(/(?<=ObjectIntersectionOf\()(?:[^()]|\([^()]*\))*/g, (members) =>
          members
            .match(/\w+\([^()]*\)|\S+/g)
            .sort()
            .join(' '),
        )
      : bare;
    return [rest, ...remarks.sort()].join(' ');
  };
  const defined = new Set(
    axioms.map((axiom) => /^AnnotationAssertion\(oboInOwl:id (\S+)/.exec(axiom)?.[1] ?? ''),
  );
  const isCompared = (axiom) => {
    const declared = /^Declaration\(\w+\((\S+)\)\)/.exec(axiom)?.[1];
    return declared
      ? defined.has(declared)
      : !axiom.startsWith('AnnotationAssertion(oboInOwl:shorthand ');
  };
  return new Set(axioms.filter(isCompared).map(sorted));
}

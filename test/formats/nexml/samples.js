import { readNexml } from '#dist/formats/nexml/reader.js';
import { chunks } from '../bytes.js';

export const read = (text, size) => readNexml(chunks(text, size));

export const STATES =
  '<state id="a" symbol="0"/><state id="b" symbol="1"/><state id="c" symbol="2"/>';

/** A study of one OTU and one character, with a line for each part that a test may fill in. */
export function study({
  root = '',
  otu = '',
  states = STATES,
  format = '',
  row = '',
  matrix = '',
}) {
  return `<nexml xmlns="http://www.nexml.org/2009" xmlns:dc="http://purl.org/dc/terms/" xmlns:dwc="http://rs.tdwg.org/dwc/terms/" xmlns:ps="http://vocab.phenoscape.org/" xmlns:p="http://www.bioontologies.org/obd/schema/pheno" xmlns:nr="http://mesquiteproject.org/namereference#" xmlns:x="urn:other">
    ${root}
    <otus><otu id="o" label="Danio">${otu}</otu></otus>
    <characters><format><states id="s">${states}</states>
    <char id="k" states="s" label="Scales"/>${format}</format>
    <matrix><row otu="o">${row}</row>
    ${matrix}</matrix></characters></nexml>`;
}

export const LINES = { root: 2, otu: 3, states: 4, format: 5, row: 6, matrix: 7 };

const PHENOTYPE = `<phenotype xmlns="http://www.bioontologies.org/obd/schema/pheno">
  <phenotype_character>
    <bearer><typeref about="A:1"/></bearer><quality><typeref about="Q:1"/></quality>
  </phenotype_character></phenotype>`;

const MATRIX = '<matrix><row id="r" otu="o"><cell char="k" state="a"/></row></matrix>';

const dict = (key, value) => `<dict><key>${key}</key>${value}</dict>`;

/** The same study in each dialect. */
export const DIALECTS = {
  2008: `<nex:nexml xmlns:nex="http://www.nexml.org/1.0" generator="Phenex">
    ${dict(
      'phenex-metadata',
      `<any><curators>Zoë 🐟</curators><publication>PUB:1</publication>
      <publicationNotes>a &amp; b</publicationNotes></any>`,
    )}
    <otus><otu id="o" label="Danio">
      ${dict('OBO_ID', '<string>T:1</string>')}
      ${dict('OBO_specimens', '<any><specimen collection="C:1" accession="42"/></any>')}
      ${dict('phenex_comment', '<string>on OTU</string>')}
    </otu></otus>
    <characters><format>
      <states id="s"><state id="a" symbol="0" label="absent">
        ${dict('OBO_phenotype', `<any>${PHENOTYPE}</any>`)}
        ${dict('phenex_comment', '<string>on state</string>')}
      </state></states>
      <char id="k" states="s" label="Scales">
        ${dict('phenex_comment', '<string>on character</string>')}</char>
    </format>${MATRIX}</characters></nex:nexml>`,

  // Prefixes are declared where they are used, and mean different things in different places.
  2012: `<nexml xmlns="http://www.nexml.org/2009" generator="Phenex"
      xmlns:ter="http://purl.org/dc/terms/" xmlns:rdf="http://www.w3.org/2000/01/rdf-schema#">
    <meta property="ter:creator">Zoë 🐟</meta>
    <meta property="ter:references">PUB:1</meta>
    <meta property="ter:description"><![CDATA[a & b]]></meta>
    <otus><otu id="o" label="Danio">
      <meta xmlns:ter="http://rs.tdwg.org/dwc/terms/" rel="ter:taxonID" href="T:1"/>
      <meta xmlns:ter="http://rs.tdwg.org/dwc/terms/" rel="ter:individualID">
        <meta rel="ter:collectionID" href="C:1"/><meta property="ter:catalogNumber">42</meta>
      </meta>
      <meta property="rdf:comment">on OTU</meta>
    </otu></otus>
    <characters><format>
      <states id="s"><state id="a" symbol="0" label="absent">
        <meta xmlns:voc="http://vocab.phenoscape.org/" property="voc:describesPhenotype">${PHENOTYPE}</meta>
        <meta property="rdf:comment">on state</meta>
      </state></states>
      <char id="k" states="s" label="Scales"><meta property="rdf:comment">on character</meta></char>
    </format>${MATRIX}</characters><trees id="t"/></nexml>`,

  2021: `<n:nexml xmlns:n="http://www.nexml.org/2009" generator="Phenex"
      xmlns="http://www.nexml.org/2009" xmlns:dc="http://purl.org/dc/terms/"
      xmlns:dwc="http://rs.tdwg.org/dwc/terms/" xmlns:ps="http://vocab.phenoscape.org/"
      xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#"
      xmlns:nr="http://mesquiteproject.org/namereference#">
    <meta property="dc:creator" content="Zoë 🐟"/>
    <meta property="dc:references">PUB:1</meta>
    <meta property="http://purl.org/dc/terms/description">a &#38; b</meta>
    <n:otus><n:otu id="o" label="Danio">
      <meta rel="dwc:taxonID" href="T:1"/>
      <meta rel="dwc:individualID">
        <meta rel="dwc:collectionID" href="C:1"/><meta property="dwc:catalogNumber">42</meta>
      </meta>
      <meta property="nr:comments" content="on OTU"/><meta property="nr:selected" content="false"/>
    </n:otu></n:otus>
    <characters><format>
      <states id="s"><state id="a" symbol="0" label="absent">
        <meta property="ps:describesPhenotype">${PHENOTYPE}</meta>
        <meta property="rdfs:comment">on state</meta>
      </state></states>
      <char id="k" states="s" label="Scales"><meta property="ps:discussion">on character</meta></char>
    </format>${MATRIX}</characters></n:nexml>`,
};

<?xml version="1.0" encoding="UTF-8"?>
<!-- Illustrative: this study is made up. -->
<nexml version="0.9" xmlns="http://www.nexml.org/2009"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:dc="http://purl.org/dc/terms/" xmlns:dwc="http://rs.tdwg.org/dwc/terms/"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:ps="http://vocab.phenoscape.org/"
    xmlns:p="http://www.bioontologies.org/obd/schema/pheno">
  <meta xsi:type="LiteralMeta" property="dc:creator">The phenokb demo</meta>
  <meta xsi:type="ResourceMeta" rel="dc:source">
    <meta xsi:type="LiteralMeta" property="dc:identifier">http://example.org/study/1</meta>
    <meta xsi:type="LiteralMeta" property="dc:title">Scales and their loss in otophysan fishes</meta>
    <meta xsi:type="LiteralMeta" property="dc:bibliographicCitation">Scales and their loss in otophysan fishes. Illustrative study 1.</meta>
  </meta>
  <otus id="otus">
    <otu id="o1" label="Danio rerio">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0011"/>
      <meta xsi:type="ResourceMeta" rel="dwc:individualID">
        <meta xsi:type="LiteralMeta" property="dwc:catalogNumber">DEMO-1</meta>
      </meta>
    </otu>
    <otu id="o2" label="Danionella translucida">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0012"/>
    </otu>
    <otu id="o3" label="Cyprinus carpio">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0013"/>
    </otu>
    <otu id="o4" label="Ictalurus punctatus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0021"/>
      <meta xsi:type="ResourceMeta" rel="dwc:individualID">
        <meta xsi:type="LiteralMeta" property="dwc:catalogNumber">DEMO-2</meta>
      </meta>
    </otu>
    <otu id="o5" label="Corydoras aeneus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0022"/>
    </otu>
    <otu id="o6" label="Astyanax mexicanus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0031"/>
    </otu>
    <otu id="o7" label="Gymnocharacinus bergii">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0032"/>
    </otu>
    <otu id="o8" label="Chanoides macropoma">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0040"/>
    </otu>
    <otu id="o9" label="Clupea harengus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0051"/>
    </otu>
    <otu id="o10" label="Undescribed catfish"/>
  </otus>
  <characters id="characters" xsi:type="StandardCells" otus="otus">
    <format>
      <states id="c1states">
        <state id="c1s0" symbol="0" label="present">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0010"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000467"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c1s1" symbol="1" label="absent">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0010"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000462"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c1s2" symbol="2" label="replaced by bony plates">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0010"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000462"/></p:quality>
              </p:phenotype_character>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0012"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000467"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <polymorphic_state_set id="c1s0and1" symbol="3">
          <member state="c1s0"/>
          <member state="c1s1"/>
        </polymorphic_state_set>
        <uncertain_state_set id="c1s0or1" symbol="4">
          <member state="c1s0"/>
          <member state="c1s1"/>
        </uncertain_state_set>
      </states>
      <states id="c2states">
        <state id="c2s0" symbol="0" label="about 36">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0011"/></p:bearer>
                <p:quality count="36"><p:typeref about="PATO:0000070"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c2s1" symbol="1" label="none">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0011"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000462"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
      </states>
      <states id="c3states">
        <state id="c3s0" symbol="0" label="small">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0090"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000587"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c3s1" symbol="1" label="large">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0010"/></p:bearer>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
      </states>
      <char id="c1" states="c1states" label="Scales on the body">
        <meta xsi:type="LiteralMeta" property="rdfs:comment">Scored in adults.</meta>
      </char>
      <char id="c2" states="c2states" label="Number of lateral line scales"/>
      <char id="c3" states="c3states" label="Size of scales"/>
    </format>
    <matrix>
      <row id="r1" otu="o1">
        <cell char="c1" state="c1s0"/>
        <cell char="c3" state="c3s0"/>
      </row>
      <row id="r2" otu="o2">
        <cell char="c1" state="c1s1"/>
        <cell char="c2" state="c2s1"/>
      </row>
      <row id="r3" otu="o3">
        <cell char="c1" state="c1s0and1"/>
        <cell char="c2" state="c2s0"/>
        <cell char="c3" state="c3s1"/>
      </row>
      <row id="r4" otu="o4">
        <cell char="c1" state="c1s1"/>
        <cell char="c2" state="c2s1"/>
      </row>
      <row id="r5" otu="o5">
        <cell char="c1" state="c1s2"/>
      </row>
      <row id="r6" otu="o6">
        <cell char="c1" state="c1s0"/>
        <cell char="c2" state="c2s0"/>
      </row>
      <row id="r7" otu="o7">
        <cell char="c1" state="c1s1"/>
      </row>
      <row id="r8" otu="o8">
        <cell char="c1" state="c1s0or1"/>
      </row>
      <row id="r9" otu="o9">
        <cell char="c1" state="c1s0"/>
      </row>
      <row id="r10" otu="o10">
        <cell char="c1" state="c1s1"/>
      </row>
    </matrix>
  </characters>
</nexml>

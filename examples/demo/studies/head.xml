<?xml version="1.0" encoding="UTF-8"?>
<!-- Illustrative: this study is made up. -->
<nexml version="0.9" xmlns="http://www.nexml.org/2009"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:dc="http://purl.org/dc/terms/" xmlns:dwc="http://rs.tdwg.org/dwc/terms/"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:ps="http://vocab.phenoscape.org/"
    xmlns:p="http://www.bioontologies.org/obd/schema/pheno">
  <meta xsi:type="LiteralMeta" property="dc:creator">The phenokb demo</meta>
  <meta xsi:type="ResourceMeta" rel="dc:source">
    <meta xsi:type="LiteralMeta" property="dc:identifier">http://example.org/study/2</meta>
    <meta xsi:type="LiteralMeta" property="dc:title">The head of otophysan fishes</meta>
    <meta xsi:type="LiteralMeta" property="dc:bibliographicCitation">The head of otophysan fishes. Illustrative study 2.</meta>
  </meta>
  <otus id="otus">
    <otu id="o1" label="Danio rerio">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0011"/>
    </otu>
    <otu id="o2" label="Siluriformes">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0020"/>
    </otu>
    <otu id="o3" label="Ictalurus punctatus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0021"/>
    </otu>
    <otu id="o4" label="Corydoras aeneus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0022"/>
    </otu>
    <otu id="o5" label="Astyanax mexicanus">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0031"/>
    </otu>
    <otu id="o6" label="A catfish that the taxonomy lacks">
      <meta xsi:type="ResourceMeta" rel="dwc:taxonID" href="http://example.org/taxa/0099"/>
    </otu>
  </otus>
  <characters id="characters" xsi:type="StandardCells" otus="otus">
    <format>
      <states id="c1states">
        <state id="c1s0" symbol="0" label="round">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0020"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000411"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c1s1" symbol="1" label="triangular">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0020"/></p:bearer>
                <p:quality><p:typeref about="PATO:0001875"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c1s2" symbol="2" label="not round">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0020"/></p:bearer>
                <p:quality>
                  <p:typeref about="PATO:0000052">
                    <p:qualifier relation="PHENOSCAPE:complement_of">
                      <p:holds_in_relation_to><p:typeref about="PATO:0000411"/></p:holds_in_relation_to>
                    </p:qualifier>
                  </p:typeref>
                </p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
      </states>
      <states id="c2states">
        <state id="c2s0" symbol="0" label="serrated">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer>
                  <p:typeref about="FISH:0040">
                    <p:qualifier relation="OBO_REL:part_of">
                      <p:holds_in_relation_to>
                        <p:typeref about="FISH:0041">
                          <p:qualifier relation="OBO_REL:part_of">
                            <p:holds_in_relation_to><p:typeref about="FISH:0020"/></p:holds_in_relation_to>
                          </p:qualifier>
                        </p:typeref>
                      </p:holds_in_relation_to>
                    </p:qualifier>
                  </p:typeref>
                </p:bearer>
                <p:quality><p:typeref about="PATO:0001206"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c2s1" symbol="1" label="with a spine 2.5 mm long">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0022"/></p:bearer>
                <p:quality>
                  <p:typeref about="PATO:0000122"/>
                  <p:measurement value="2.5"><p:unit><p:typeref about="UO:0000016"/></p:unit></p:measurement>
                </p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <polymorphic_state_set id="c2s0and1" symbol="2">
          <member state="c2s0"/>
          <member state="c2s1"/>
        </polymorphic_state_set>
      </states>
      <states id="c3states">
        <state id="c3s0" symbol="0" label="fused">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0020"/></p:bearer>
                <p:quality>
                  <p:typeref about="PATO:0000642"/>
                  <p:related_entity><p:typeref about="FISH:0021"/></p:related_entity>
                </p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
      </states>
      <states id="c4states">
        <state id="c4s0" symbol="0" label="present">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0091"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000467"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c4s1" symbol="1" label="absent">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0030"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000462"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
      </states>
      <states id="c5states">
        <state id="c5s0" symbol="0" label="present">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0031"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000467"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <state id="c5s1" symbol="1" label="absent">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0031"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000462"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
        <polymorphic_state_set id="c5s0and1" symbol="2">
          <member state="c5s0"/>
          <member state="c5s1"/>
        </polymorphic_state_set>
      </states>
      <states id="c6states">
        <state id="c6s0" symbol="0" label="absent">
          <meta xsi:type="LiteralMeta" property="ps:describesPhenotype">
            <p:phenotype>
              <p:phenotype_character>
                <p:bearer><p:typeref about="FISH:0010"/></p:bearer>
                <p:quality><p:typeref about="PATO:0000462"/></p:quality>
              </p:phenotype_character>
            </p:phenotype>
          </meta>
        </state>
      </states>
      <char id="c1" states="c1states" label="Shape of the opercle"/>
      <char id="c2" states="c2states" label="Upper edge of the opercle"/>
      <char id="c3" states="c3states" label="Opercle and subopercle"/>
      <char id="c4" states="c4states" label="Barbels"/>
      <char id="c5" states="c5states" label="Eyes">
        <meta xsi:type="LiteralMeta" property="rdfs:comment">The cave form of Astyanax is eyeless.</meta>
      </char>
      <char id="c6" states="c6states" label="Scales"/>
    </format>
    <matrix>
      <row id="r1" otu="o1">
        <cell char="c1" state="c1s0"/>
        <cell char="c4" state="c4s0"/>
        <cell char="c5" state="c5s0"/>
      </row>
      <row id="r2" otu="o2">
        <cell char="c4" state="c4s0"/>
      </row>
      <row id="r3" otu="o3">
        <cell char="c1" state="c1s1"/>
        <cell char="c3" state="c3s0"/>
        <cell char="c5" state="c5s0"/>
        <cell char="c6" state="c6s0"/>
      </row>
      <row id="r4" otu="o4">
        <cell char="c1" state="c1s1"/>
        <cell char="c2" state="c2s0and1"/>
        <cell char="c5" state="c5s0"/>
      </row>
      <row id="r5" otu="o5">
        <cell char="c1" state="c1s2"/>
        <cell char="c4" state="c4s1"/>
        <cell char="c5" state="c5s0and1"/>
      </row>
      <row id="r6" otu="o6">
        <cell char="c1" state="c1s1"/>
      </row>
    </matrix>
  </characters>
</nexml>

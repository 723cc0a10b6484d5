<?xml version="1.0" encoding="UTF-8"?>
<!-- Illustrative: this publication is made up. -->
<xml>
  <records>
    <record>
      <contributors><authors><author>The phenokb demo</author></authors></contributors>
      <titles>
        <title>Zebrafish that lack scales</title>
        <secondary-title>Illustrative studies</secondary-title>
      </titles>
      <volume>3</volume>
      <accession-num>ZDB-PUB-DEMO-1</accession-num>
    </record>
  </records>
</xml>

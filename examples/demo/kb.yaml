# A small knowledge base that shows what phenokb does. It is illustrative: the studies, specimens,
# genotypes, diseases and counts are made up, so cite nothing from it. Its mistakes are deliberate, to fill
# the problem log.
title: Fishes that lost their scales (illustrative data)
sources:
  - ontologies/
  - studies/
  - genes/
  - diseases/
  - homology.tsv
  - publications.xml
bridges:
  - { from: ZEBRA, to: FISH }
queries: queries/
examples:
  - trait?entity=scale
  - candidates?entity=scale&quality=absent
  - phenotypes/summary?subject=ZFIN:ZDB-GENE-050107-6&examples=3
  - phenotypes/summary/gene/ZFIN:ZDB-GENE-050107-6
  - term/search?text=scale
  - term/FISH:0010
  - phenotypes?entity=FISH:0010&quality=PATO:0000462
  - phenotypes?entity=FISH:0010&quality=PATO:0000462&group=root
  - phenotypes.ttl?entity=FISH:0020&parts=true
  - term/FISH:0010/homology
  - lacking/FISH:0010
  - openapi.json
  - queries/phenotypes?entity=FISH:0010
  - problems
  - 'sparql?query=SELECT ?part { ?part <http://purl.obolibrary.org/obo/BFO_0000050> <http://example.org/fish/0003> }'

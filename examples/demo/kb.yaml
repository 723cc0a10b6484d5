# A small knowledge base that shows what phenokb does. It is illustrative: the studies, specimens and
# counts are made up, so cite nothing from it. Its mistakes are deliberate, to fill the problem log.
title: Fishes that lost their scales (illustrative data)
sources:
  - ontologies/
  - studies/
bridges:
  - { from: ZEBRA, to: FISH }
examples:
  - term/search?text=scale
  - term/FISH:0010
  - phenotypes?entity=FISH:0010&quality=PATO:0000462
  - phenotypes?entity=FISH:0010&quality=PATO:0000462&group=root
  - phenotypes.ttl?entity=FISH:0020&parts=true
  - queries/phenotypes?entity=FISH:0010
  - problems
  - 'sparql?query=SELECT ?part { ?part <http://purl.obolibrary.org/obo/BFO_0000050> <http://example.org/fish/0003> }'

# The public Phenoscape sources:
#
#     phenokb serve examples/phenoscape.yaml --refresh 24h
#
# This file has NOT been run against them. A test checks only that it is a valid configuration, so
# an address may be wrong, and the whole may be too large for the embedded store. Each source has
# its own licence and asks for its own credit.
title: Phenoscape

sources:
  # Character matrices, annotated in Phenex by Phenoscape's curators.
  - git: https://github.com/phenoscape/phenoscape-data.git
    path: curation-files/completed-phenex-files

  # Anatomy, qualities, positions, relations and taxa.
  - https://purl.obolibrary.org/obo/uberon.obo
  - https://purl.obolibrary.org/obo/zfa.obo
  - https://purl.obolibrary.org/obo/pato.obo
  - https://purl.obolibrary.org/obo/bspo.obo
  - https://purl.obolibrary.org/obo/ro.obo
  - https://purl.obolibrary.org/obo/vto.obo

  # Zebrafish phenotypes, and the genes of each genotype.
  - https://zfin.org/downloads/phenoGeneCleanData_fish.txt
  - https://zfin.org/downloads/genotype_features.txt

bridges:
  - { from: ZFA, to: UBERON }

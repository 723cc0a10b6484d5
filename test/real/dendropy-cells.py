"""Prints a matrix file as DendroPy reads it: JSON rows of a label and cells, spelled as in the TSV."""

import json
import sys

import dendropy

path, schema = sys.argv[1:]
matrix = dendropy.StandardCharacterMatrix.get(path=path, schema=schema)


def spelled(state):
    if state.symbol == "?":
        return "?"
    return "&".join(sorted(member.symbol for member in state.fundamental_states))


json.dump([[taxon.label, *map(spelled, row)] for taxon, row in matrix.items()], sys.stdout)

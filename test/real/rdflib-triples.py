"""Prints the triples that rdflib finds in only the Turtle, and in only the JSON-LD, of an answer."""

import json
import sys

from rdflib import Graph
from rdflib.compare import graph_diff, to_isomorphic

texts = json.load(sys.stdin)
turtle = Graph().parse(data=texts["ttl"], format="turtle")
json_ld = Graph().parse(data=texts["jsonld"], format="json-ld")
both, only_turtle, only_json_ld = graph_diff(to_isomorphic(turtle), to_isomorphic(json_ld))
json.dump(
    {"both": len(both), "onlyTurtle": list(only_turtle), "onlyJsonLd": list(only_json_ld)},
    sys.stdout,
)

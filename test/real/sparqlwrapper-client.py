"""Asks an endpoint for the opercle's name in each way that SPARQLWrapper can, and prints the answers."""

import json
import sys
import warnings

import rdflib
import SPARQLWrapper as sw

# SPARQLWrapper only warns when it gets another format than it asked for.
warnings.simplefilter("error", RuntimeWarning)

PATTERN = "{ <http://purl.obolibrary.org/obo/TAO_0000250> <http://www.w3.org/2000/01/rdf-schema#label> ?name }"
SELECT = "SELECT ?name " + PATTERN
CONSTRUCT = "CONSTRUCT WHERE " + PATTERN


def only_object(graph):
    (name,) = graph.objects()
    return str(name)


FORMATS = [
    (SELECT, sw.JSON, lambda result: result["results"]["bindings"][0]["name"]["value"]),
    (SELECT, sw.XML, lambda result: result.getElementsByTagName("literal")[0].firstChild.data),
    (SELECT, sw.CSV, lambda result: result.decode().split()[1]),
    (CONSTRUCT, sw.RDFXML, only_object),
    (CONSTRUCT, sw.JSONLD, only_object),
    (CONSTRUCT, sw.TURTLE, lambda result: only_object(rdflib.Graph().parse(data=result, format="turtle"))),
]
METHODS = [(sw.GET, sw.URLENCODED), (sw.POST, sw.URLENCODED), (sw.POST, sw.POSTDIRECTLY)]

answers = {}
for query, return_format, read in FORMATS:
    for method, encoding in METHODS:
        client = sw.SPARQLWrapper(sys.argv[1], returnFormat=return_format)
        client.setMethod(method)
        client.setRequestMethod(encoding)
        client.setQuery(query)
        answers[f"{return_format} {method} {encoding}"] = read(client.queryAndConvert())
print(json.dumps(answers))

// What the teleost files state about terms and relations, in the form of the steps of /why.
import { basename } from 'node:path';
import { composedId, filesIn, textOf } from './oracle.js';

export const spelled = (relation) => relation.replace('OBO_REL:', '');

/** An id of the services as the oracle writes it, which differs only in a post-composition. */
export function oracleId(id) {
  const tokens = id.match(/[^^()]+|[\^)]/g);
  const term = () => {
    const genus = tokens.shift();
    const qualifiers = [];
    while (tokens.shift() === '^') qualifiers.push([spelled(tokens.shift()), term()]);
    return composedId(genus, qualifiers);
  };
  return term();
}

const linkOf = ([first, second]) => (second ? [spelled(first), second] : ['is_a', first]);

/** The words of each clause of a stanza that has this tag. */
const clauses = (stanza, tag) =>
  [...stanza.matchAll(new RegExp(`^${tag}: ([^{!\\n]+)`, 'gm'))].map(([, words]) =>
    words.trim().split(' '),
  );

function factsOfTerm(subject, stanza, ontologies) {
  const stated = (tags) =>
    clauses(stanza, tags)
      .map(linkOf)
      .map(([relation, target]) => [relation, ontologies.current(target)]);
  const operands = stated('intersection_of');
  const bridges = ontologies.terms.get(subject).bridges ?? [];
  return [
    ...stated('(?:is_a|relationship)').map((link) => ({ kind: 'link', subject, links: [link] })),
    ...bridges.map((target) => ({ kind: 'bridge', subject, links: [['is_a', target]] })),
    ...(operands.length > 0 ? [{ kind: 'definition', subject, links: operands }] : []),
  ];
}

function factsOfRelation(relation, stanza) {
  const chain = (relations, implied = relation) => ({
    kind: 'chain',
    relations: relations.map(spelled),
    implied: spelled(implied),
  });
  return [
    ...clauses(stanza, 'is_a').map(([parent]) => chain([relation], parent)),
    ...clauses(stanza, 'holds_over_chain').map((relations) => chain(relations)),
    ...clauses(stanza, 'transitive_over').map(([other]) => chain([relation, other])),
    ...(/^is_transitive: true/m.test(stanza) ? [chain([relation, relation])] : []),
    ...clauses(stanza, 'domain').map(([domain]) => ({ kind: 'axiom', relation, domain })),
  ];
}

/**
 * A fact about a term has its `subject` and `links`, each `[relation, target]`. A chain has
 * `relations` and the relation `implied`, and an axiom a `relation` and its `domain`.
 */
export function readFacts(ontologies) {
  const stated = filesIn('ontologies').flatMap((file) => {
    const [ontology] = basename(file).split('.');
    return textOf(file)
      .split(/^\[/m)
      .slice(1)
      .flatMap((stanza) => {
        const [[id]] = clauses(stanza, 'id');
        if (stanza.startsWith('Term]')) return factsOfTerm(id, stanza, ontologies);
        return factsOfRelation(spelled(id), stanza);
      })
      .map((fact) => ({ ...fact, ontology }));
  });
  const compositions = [...ontologies.terms]
    .filter(([, { qualifiers }]) => qualifiers)
    .map(([subject, { isA, qualifiers }]) => ({
      kind: 'composition',
      subject,
      links: [linkOf(isA), ...qualifiers],
    }));
  return [...stated, ...compositions];
}

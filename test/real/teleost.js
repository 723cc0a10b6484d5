// Loading the teleost data takes half a minute and 3 GB, so every test file shares these root hooks.
import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { join } from 'node:path';
import { served } from '../support/served.js';
import { Characters } from './oracle-characters.js';
import { Entailments } from './oracle-entailments.js';
import { Presence } from './oracle-evolution.js';
import { readFacts } from './oracle-facts.js';
import { readHomologies, readReferences } from './oracle-literature.js';
import { readZfin } from './oracle-zfin.js';
import { Ontologies, TELEOST, readScores, statementsOf } from './oracle.js';

export const EDA = 'ZFIN:ZDB-GENE-050107-6';

export const oracle = {};

before(function () {
  this.timeout(300_000);
  const ontologies = new Ontologies();
  const scores = readScores(ontologies);
  Object.assign(oracle, {
    ontologies,
    scores,
    statements: statementsOf(scores),
    movedInMatrices: new Set(ontologies.followed),
    ...readZfin(ontologies),
    homologies: readHomologies(ontologies),
    references: readReferences(),
    characters: new Characters(ontologies),
  });
  // The post-compositions of every source are known only now.
  oracle.facts = readFacts(ontologies);
  oracle.entailments = new Entailments(oracle.facts);
  oracle.presence = new Presence(oracle);
});

export const site = served(join(TELEOST, 'kb.yaml'));

/** Relations are spelled differently in the services and the oracle, so only terms are compared. */
export const termsIn = (id = '') =>
  id
    .match(/(?<!\^)\b[A-Z]+:\d+|TAXON:\w+/g)
    ?.sort()
    .join();

export const keyOf = (subject, entity, quality, related, count) =>
  [subject, ...[entity, quality, related].map(termsIn), count ?? ''].join(' ');

/** The key of one of the oracle's statements. */
export const statedKey = ({ subject, entity, quality, related, count }) =>
  keyOf(subject, entity, quality, related, count);

/** The key of a phenotype in an answer. */
export const answeredKey = (subject, { entity, quality, related_entity: related, count }) =>
  keyOf(subject.id, entity.id, quality.id, related?.id, count);

export const distinct = (values) => [...new Set(values)].sort();

export function grouped(values, keyFor) {
  const groups = new Map();
  for (const value of values) {
    const key = keyFor(value);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(value);
  }
  return groups;
}

/** The same members for the same seed, in whatever order they come. */
export function sample(values, size, seed, keyFor = String) {
  return values
    .map((value) => ({ value, rank: hash('md5', `${seed} ${keyFor(value)}`) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, size)
    .map(({ value }) => value);
}

/** A label of a NeXML file, whatever its spacing. */
export const tidy = (text = '') => text.replace(/\s+/g, ' ').trim();

/** Shows only what differs, since a diff of many thousand lines takes minutes. */
export function assertSameLines(actual, expected) {
  const lacking = (lines, others) => lines.filter((line) => !others.has(line)).slice(0, 10);
  assert.ok(expected.length > 0, 'The oracle expects nothing.');
  assert.deepEqual(
    { extra: lacking(actual, new Set(expected)), missing: lacking(expected, new Set(actual)) },
    { extra: [], missing: [] },
  );
  assert.equal(actual.length, expected.length);
}

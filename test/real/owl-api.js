import { execFile } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PROJECT } from '../support/folders.js';

const JARS = '/usr/share/java';
const NEEDED =
  /^(owlapi-(api|apibinding|impl|oboformat|parsers|rio|tools)|rdf4j-[a-z-]+|caffeine|guava|hppcrt|commons-(io|rdf-api)|slf4j-(api|nop)|jsr305|xz|atinject-jsr330-api|jsonld-java|http(client|core))\.jar$/;

const SHORT = [
  [/<http:\/\/purl\.obolibrary\.org\/obo\/([^>]*)>/g, 'obo:$1'],
  [/<http:\/\/www\.geneontology\.org\/formats\/oboInOwl#([^>]*)>/g, 'oboInOwl:$1'],
  [/"\^\^xsd:string/g, '"'],
];

/** For each file: its header and axioms as the OWL API reads them, in functional syntax. */
export async function owlApiAxioms(files) {
  const jars = readdirSync(JARS).filter((name) => NEEDED.test(name));
  await promisify(execFile)('java', [
    '-XX:+UseSerialGC',
    '-XX:TieredStopAtLevel=1',
    '-cp',
    jars.map((name) => join(JARS, name)).join(':'),
    join(PROJECT, 'test/real/OwlApiAxioms.java'),
    ...files,
  ]);
  return files.map((file) => {
    const text = readFileSync(`${file}.axioms`, 'utf8').trimEnd();
    return new Set(SHORT.reduce((all, rule) => all.replace(...rule), text).split('\n'));
  });
}

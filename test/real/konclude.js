import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { folderWith } from '../support/folders.js';

/** Konclude's class hierarchy for axioms in functional syntax, as direct `[sub, sup]` links. */
export function classify(axioms) {
  const folder = folderWith({ 'in.ofn': `Ontology(<urn:el>\n${axioms.join('\n')}\n)\n` });
  const [input, output] = [join(folder, 'in.ofn'), join(folder, 'out.xml')];
  let log;
  try {
    const command = ['classification', '-w', '2', '-i', input, '-o', output];
    log = execFileSync('Konclude', command, { encoding: 'utf8', timeout: 50_000 });
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    throw new Error('Konclude is not on the PATH. Install the package "konclude".', {
      cause: error,
    });
  }
  // Konclude exits with 0 even when it cannot read its input.
  if (log.includes('{error}')) throw new Error(`Konclude failed:\n${log}`);
  return links(readFileSync(output, 'utf8'));
}

function links(owlXml) {
  const found = [];
  let classes = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'Class') classes.push(attributes.IRI);
    else classes = [];
  });
  parser.on('closetag', ({ name }) => {
    if (name === 'SubClassOf') found.push(classes);
    if (name === 'EquivalentClasses') {
      found.push(...classes.map((sub, at) => [sub, classes.at(at - 1)]));
    }
  });
  parser.write(owlXml).close();
  return found;
}

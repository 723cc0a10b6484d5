// Usage: npm run bench [-- PART [PATH]]
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { benchCostly } from './costly.js';
import { benchHpo } from './hpo.js';
import { benchLoad } from './load.js';
import { benchPages } from './pages.js';
import { benchRaw } from './raw.js';
import { benchReading } from './reading.js';
import { benchSaves } from './saves.js';
import { benchScale } from './scale.js';
import { benchServices } from './services.js';
import { benchTeleost } from './teleost.js';
import { benchVertebrate } from './vertebrate.js';

const DATA = '../shared/data';

const PARTS = [
  { name: 'teleost', run: benchTeleost, input: `${DATA}/teleost/kb.yaml` },
  { name: 'services', run: benchServices, input: `${DATA}/teleost/kb.yaml` },
  { name: 'sparql', run: benchRaw, input: `${DATA}/teleost/kb.yaml` },
  { name: 'pages', run: benchPages, input: `${DATA}/teleost/kb.yaml` },
  { name: 'costly', run: benchCostly, input: `${DATA}/teleost/kb.yaml` },
  { name: 'saves', run: benchSaves, input: `${DATA}/teleost/kb.yaml` },
  { name: 'load', run: benchLoad, input: `${DATA}/teleost/kb.yaml` },
  { name: 'scale', run: benchScale, input: `${DATA}/teleost/kb.yaml` },
  { name: 'uberon', run: benchReading, input: `${DATA}/vertebrate/ontologies/uberon.obo.gz` },
  { name: 'vertebrate', run: benchVertebrate, input: `${DATA}/vertebrate/kb.yaml` },
  { name: 'hpo', run: benchHpo, input: `${DATA}/hpo/kb.yaml` },
];

const [wanted, path] = process.argv.slice(2);
const parts = PARTS.filter(({ name }) => wanted === undefined || name === wanted).map((part) => ({
  ...part,
  input: path ?? part.input,
}));
const missing = parts.find(({ input }) => !existsSync(input));
if (parts.length === 0 || missing) {
  console.error(missing ? `There is no ${missing.input}.` : `There is no part "${wanted}".`);
  console.error(`Usage: npm run bench [-- ${PARTS.map(({ name }) => name).join('|')} [PATH]]`);
  process.exit(2);
}

const machine = `${cpus().length} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`Node ${process.version}, ${machine}.\n`);
for (const { name, run, input } of parts) {
  console.log(`## ${name}: ${input}\n`);
  const folder = mkdtempSync(join(tmpdir(), 'phenokb-bench-'));
  try {
    await run(input, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { inChild } from './child.js';
import { median, printTable } from './report.js';
import type { Measured } from './steps.js';

const ROUNDS = 3;

const JARS = '/usr/share/java';
const NEEDED =
  /^(owlapi-(api|apibinding|impl|oboformat|parsers|rio|tools)|rdf4j-[a-z-]+|caffeine|guava|hppcrt|commons-(io|rdf-api)|slf4j-(api|nop)|jsr305|xz|atinject-jsr330-api|jsonld-java|http(client|core))\.jar$/;

/** Reading an OBO file into OWL, by phenokb and by the OWL API, each in a fresh process. */
export async function benchReading(source: string, folder: string): Promise<void> {
  if (!existsSync(join(JARS, 'owlapi-api.jar'))) {
    console.log(
      'Skipped: this needs the Debian packages libowlapi-java and default-jdk-headless.\n',
    );
    process.exitCode = 1;
    return;
  }
  const file = join(folder, 'ontology.obo');
  const bytes = readFileSync(source);
  writeFileSync(file, source.endsWith('.gz') ? gunzipSync(bytes) : bytes);

  const ours: Measured[] = [];
  const theirs: ReturnType<typeof readWithOwlApi>[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    console.error(`Round ${round} of ${ROUNDS}`);
    ours.push(await inChild('read', [file]));
    theirs.push(readWithOwlApi(file));
  }
  const bar = median(theirs.map((run) => run.seconds));
  const row = (name: string, runs: readonly { seconds: number }[], made: string): string[] => {
    const seconds = median(runs.map((run) => run.seconds));
    return [name, seconds.toFixed(2), (seconds / bar).toFixed(2), made];
  };
  console.log(`Medians of ${ROUNDS} rounds. Node's start-up is counted, and Java's is not.\n`);
  printTable(
    ['Reader', 'Seconds', 'Ratio to the OWL API', 'Makes'],
    [
      row('OWL API', theirs, `${theirs[0]!.axioms} axioms`),
      row('phenokb', ours, `${ours[0]!.triples} triples`),
    ],
  );
}

function readWithOwlApi(file: string): { seconds: number; axioms: number } {
  const jars = readdirSync(JARS).filter((name) => NEEDED.test(name));
  const program = fileURLToPath(new URL('../OwlApiRead.java', import.meta.url));
  const output = execFileSync('java', [
    '-cp',
    jars.map((name) => join(JARS, name)).join(':'),
    program,
    file,
  ]);
  const [seconds, axioms] = output.toString().split(' ').map(Number);
  return { seconds: seconds!, axioms: axioms! };
}

import { existsSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { messageOf } from '../platform/errors.js';
import { LEVELS, parseSeverity, type Severities } from '../snapshot/findings.js';
import type { LookupFlags } from './asking.js';
import type { SearchFlags } from './terms.js';
import type { TreeFlags } from './tree.js';
import type { ValidateFlags } from './validate.js';

const INPUT = [
  '<DIR | file | kb.yaml | URL>',
  'a snapshot, one ontology file, sources, or a running server',
  location,
] as const;
const FAILED = 1;

export function addOntologyCommands(root: Command): void {
  lookup(root, 'term', 'show all that is said of some terms')
    .argument('<id...>', 'names, CURIEs or IRIs')
    .action(async (path: string, ids: string[], flags: LookupFlags) => {
      await (await import('./terms.js')).runTerm(path, ids, flags);
    });

  lookup(root, 'search', 'find terms by any part of a name or an id')
    .argument('<text>', 'what to find')
    .option('--syn', 'look in synonyms too')
    .option('--def', 'look in definitions too')
    .option('--obsolete', 'include obsolete terms')
    .option('--ontology <IDS>', 'only these ontologies or id prefixes, with commas')
    .option('--limit <N>', 'the most terms to show', count, 20)
    .action(async (path: string, text: string, flags: SearchFlags) => {
      await (await import('./terms.js')).runSearch(path, text, flags);
    });

  lookup(root, 'tree', "draw a term's descendants or ancestors")
    .argument('[id]', 'the term to start from (default: every root)')
    .option('--up', 'draw its ancestors')
    .option('--depth <N>', 'how many levels to draw (default: all)', count)
    .option('--relations <NAMES>', 'the relations to follow, with commas, or "all"', 'is_a,part_of')
    .option('--entailed', 'follow the links that the reasoner adds too')
    .action(async (path: string, id: string | undefined, flags: TreeFlags) => {
      await (await import('./tree.js')).runTree(path, id, flags);
    });

  root
    .command('validate')
    .description('check ontologies and annotations')
    .argument(...INPUT)
    .option(
      '--severity <CHECK=LEVEL>',
      'make a check an error, a warning or a note, or turn it off; may be repeated',
      severities,
    )
    .addOption(
      new Option('--fail-on <LEVEL>', 'the least severity that gives exit status 1')
        .choices([...LEVELS, 'never'])
        .default('error'),
    )
    .option('--repair', 'write a copy of the sources with moved ids replaced')
    .option('--out <DIR | file>', 'where the copy goes', 'repaired')
    .option('--dry-run', 'show what --repair would replace, and write nothing')
    .option('--json', 'print JSON')
    .option('--quiet', 'show no progress')
    .action(async (input: string, flags: ValidateFlags, command: Command) => {
      if (!flags.repair && (flags.dryRun ?? command.getOptionValueSource('out') === 'cli')) {
        command.error('error: --dry-run and --out are options of --repair.');
      }
      if (!(await (await import('./validate.js')).runValidate(input, flags)))
        process.exitCode = FAILED;
    });
}

export function lookup(root: Command, name: string, description: string): Command {
  return root
    .command(name)
    .description(description)
    .argument(...INPUT)
    .option('--lang <TAG>', 'the language of names, where they come in several')
    .option('--json', 'print JSON')
    .option('--quiet', 'show no progress');
}

/** A server's address without its scheme would be taken for a file that is missing. */
export function location(text: string): string {
  if (!/^(localhost|[\w-]+(\.[\w-]+)+):\d+(\/|$)/.test(text) || existsSync(text)) return text;
  throw new InvalidArgumentError(`For a server, write http://${text}`);
}

export function count(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 up.');
}

function severities(text: string, earlier: Severities = {}): Severities {
  try {
    return text
      .split(',')
      .reduce((all, setting) => ({ ...all, ...parseSeverity(setting) }), earlier);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

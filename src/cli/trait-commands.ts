import { Option, type Command } from 'commander';
import { count, lookup } from './ontology-commands.js';
import type { CandidateFlags, ChangeFlags, TraitFlags } from './traits.js';

export function addTraitCommands(root: Command): void {
  lookup(root, 'trait', 'show who has and lacks a structure, on the tree')
    .argument('<entity>', 'a structure, by name or id')
    .argument('[quality]', 'what it is like (default: absent)')
    .option('--taxon <TAXON>', 'only this taxon and those below it')
    .action(
      async (path: string, entity: string, quality: string | undefined, flags: TraitFlags) => {
        await (await import('./traits.js')).runTrait(path, entity, quality, flags);
      },
    );

  lookup(root, 'changes', 'list the taxa whose children differ in a character')
    .argument('[entity]', 'a structure, by name or id (default: all)')
    .option('--parts', 'include changes in its parts')
    .option('--taxon <TAXON>', 'only this taxon and those below it')
    .addOption(new Option('--kind <KIND>', 'only one kind').choices(['presence', 'character']))
    .option('--limit <N>', 'the most changes to show', count, 50)
    .action(async (path: string, entity: string | undefined, flags: ChangeFlags) => {
      await (await import('./traits.js')).runChanges(path, entity, flags);
    });

  lookup(root, 'candidates', 'find the genes whose mutants have a phenotype')
    .argument('[entity]', 'a structure, by name or id')
    .argument('[quality]', 'what it is like (default: any change)')
    .option('--taxon <TAXON>', 'ask by what changes in this clade')
    .option('--own', "ask by the taxon's own phenotypes instead")
    .option('--limit <N>', 'the most genes to show', count, 10)
    .action(
      async (
        path: string,
        entity: string | undefined,
        quality: string | undefined,
        flags: CandidateFlags,
        command: Command,
      ) => {
        if (entity === undefined && flags.taxon === undefined)
          command.error('error: give an entity, or --taxon.');
        await (await import('./traits.js')).runCandidates(path, entity, quality, flags);
      },
    );

  lookup(root, 'why', 'show the stated facts that an edge or a cell of the matrix follows from')
    .argument('<term...>', 'a subject, a relation and a target; or a taxon and a structure')
    .action(async (path: string, terms: string[], flags: TraitFlags, command: Command) => {
      if (terms.length !== 2 && terms.length !== 3)
        command.error(
          'error: give a subject, a relation and a target, or a taxon and a structure. Put quotes round a name with spaces.',
        );
      await (await import('./traits.js')).runWhy(path, terms, flags);
    });
}

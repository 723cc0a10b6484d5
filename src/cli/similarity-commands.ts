import { Option, type Command } from 'commander';
import { PROFILE_MEASURES, TERM_MEASURES } from '../similarity/measures.js';
import { CORPORA } from '../similarity/messages.js';
import { count, lookup } from './ontology-commands.js';
import type { DecayFlags, MethodFlags, ScoreFlags } from './similarity.js';

export function addSimilarityCommands(root: Command): void {
  const withCorpus = (name: string, description: string): Command =>
    lookup(root, name, description).addOption(
      new Option('--corpus <NAME>', 'whose profiles to use').choices(CORPORA),
    );
  const withIc = (name: string, description: string): Command =>
    withCorpus(name, description).addOption(
      new Option(
        '--ic <BASIS>',
        'what information content is counted over (default: subjects)',
      ).choices(['subjects', 'annotations']),
    );
  const withMethod = (name: string, description: string): Command =>
    withIc(name, description)
      .addOption(
        new Option(
          '--subsumers <KIND>',
          'what phenotypes are compared by (default: entity_quality)',
        ).choices(['entity_quality', 'entity']),
      )
      .addOption(
        new Option('--measure <NAME>', 'how two phenotypes are scored (default: graphic)').choices(
          Object.keys(TERM_MEASURES),
        ),
      )
      .addOption(
        new Option(
          '--combine <NAME>',
          'how two profiles are scored (default: fun_sim_avg)',
        ).choices(Object.keys(PROFILE_MEASURES)),
      );

  withMethod('similar', 'find the taxa, genes or diseases that are most like a profile')
    .argument('<id...>', 'terms, phenotypes, or a subject')
    .option('--limit <N>', 'the most matches to show', count, 10)
    .option('--why', 'show the pairs behind each score')
    .action(async (path: string, ids: string[], flags: MethodFlags) => {
      await (await import('./similarity.js')).runSimilar(path, ids, flags);
    });

  withMethod('compare', 'score two subjects, terms or sets against each other')
    .argument('<x>', 'a subject, or terms with commas')
    .argument('<y>', 'the same')
    .action(async (path: string, x: string, y: string, flags: MethodFlags) => {
      await (await import('./similarity.js')).runCompare(path, x, y, flags);
    });

  withIc('score', 'rate how fully a profile is annotated')
    .argument('<id...>', 'the features that are present, or a subject')
    .option('--absent <IDS>', 'the features that are absent, with commas')
    .option('--absent-weight <W>', 'what each of those weighs, from 0 to 1 (default: 1)', Number)
    .option('--categories <IDS>', 'the top-level categories, with commas')
    .action(async (path: string, ids: string[], flags: ScoreFlags) => {
      await (await import('./similarity.js')).runScore(path, ids, flags);
    });

  withCorpus('enrich', 'find the genes or diseases that are enriched in a set of terms')
    .argument('<id...>', 'the terms')
    .option('--limit <N>', 'the most results to show', count, 10)
    .action(async (path: string, ids: string[], flags: MethodFlags) => {
      await (await import('./similarity.js')).runEnrich(path, ids, flags);
    });

  withMethod('decay', 'see how a search fares as its query is replaced by noise')
    .option('--queries <N>', 'how many profiles to start from', count, 5)
    .option('--size <N>', 'how many phenotypes each query has', count, 10)
    .option('--seed <N>', 'the seed of the random choices', count, 1)
    .option('--out <PATH>', 'where to write, before .tsv and .svg', 'decay')
    .action(async (path: string, flags: DecayFlags) => {
      await (await import('./similarity.js')).runDecay(path, flags);
    });
}

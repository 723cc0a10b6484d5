import { readConfig } from '../build/config.js';
import { Journal } from '../curation/journal.js';
import { PhenokbError } from '../platform/errors.js';
import { publishSnapshot } from '../store/remote/publish.js';
import { runBuild, type BuildFlags } from './build.js';
import { amount } from './table.js';

export interface PublishFlags extends BuildFlags {
  readonly chunk?: number;
}

/** Builds if anything has changed, and sends the snapshot to the configuration's store. */
export async function runPublish(input: string, flags: PublishFlags): Promise<void> {
  const { store } = await readConfig(input);
  if (!store)
    throw new PhenokbError(
      `${input} has no "store" to publish to. Add store: {endpoint, graphStore, auth}.`,
    );
  const { directory } = await runBuild(input, flags);
  const { size } = (await Journal.open(directory)).saved.live;
  if (size > 0)
    console.error(
      `The journal in ${directory} has ${amount(size, 'statement')}, which are not published. Save /statements.json as a source to include them.`,
    );

  let tenths = 0;
  const onProgress = (done: number, of: number): void => {
    if (flags.quiet || Math.floor((10 * done) / of) <= tenths) return;
    tenths = Math.floor((10 * done) / of);
    console.error(`Publishing: ${10 * tenths}%`);
  };
  const { switched, sent, kept } = await publishSnapshot(directory, store, {
    chunkTriples: flags.chunk,
    onProgress,
  }).catch((error: unknown) => {
    if (error instanceof PhenokbError && tenths > 0)
      error.message += ' Run this again to go on from where it stopped.';
    throw error;
  });
  console.log(
    switched
      ? `Published ${amount(sent, 'triple')}${kept > 0 ? `, beside ${kept} that were there already` : ''}, and switched over.`
      : 'The store has this snapshot in service already.',
  );
}

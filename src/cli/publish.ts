import { publish } from '../assembly/publish.js';
import { readConfig } from '../build/config.js';
import { PhenokbError } from '../platform/errors.js';
import { runBuild, type BuildFlags } from './build.js';
import { amount } from './table.js';

export interface PublishFlags extends BuildFlags {
  readonly chunk?: number;
  readonly takeOver?: boolean;
}

/** Builds if anything has changed, and sends the snapshot to the configuration's store. */
export async function runPublish(input: string, flags: PublishFlags): Promise<void> {
  const { store } = await readConfig(input);
  if (!store)
    throw new PhenokbError(
      `${input} has no "store" to publish to. Add store: {endpoint, graphStore, auth}.`,
    );
  const { directory } = await runBuild(input, flags);

  let tenths = 0;
  const onProgress = (done: number, of: number): void => {
    if (flags.quiet || Math.floor((10 * done) / of) <= tenths) return;
    tenths = Math.floor((10 * done) / of);
    console.error(`Publishing: ${10 * tenths}%`);
  };
  const { switched, sent, kept, statements, isLeftOut } = await publish(directory, store, {
    chunkTriples: flags.chunk,
    takesOver: flags.takeOver,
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
  if (statements > 0) console.log(`It has ${amount(statements, 'saved statement')}.`);
  if (isLeftOut)
    console.error(
      `The journal in ${directory} has statements that are not published, since the engine's are saved from another folder. To save from this one instead, publish with --take-over.`,
    );
}

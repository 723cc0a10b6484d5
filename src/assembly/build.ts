import { buildSnapshot, type BuildOptions, type BuildResult } from '../build/build.js';

/** Builds a snapshot from a kb.yaml or a folder of sources. */
export function build(input: string, options: BuildOptions = {}): Promise<BuildResult> {
  return buildSnapshot(input, options, async (own) =>
    (await import('./queries.js')).checkOwnQueries(own),
  );
}

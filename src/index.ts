import type { BuildOptions, BuildResult } from './build/build.js';
import type { ServeOptions, Server } from './server/serve.js';

export type { BuildOptions, BuildResult, ServeOptions, Server };
export { PhenokbError } from './platform/errors.js';
export {
  openKnowledgeBase,
  type KnowledgeBase,
  type OpenOptions,
} from './library/knowledge-base.js';
export type { SaveOptions } from './library/saving.js';
export { validate } from './library/validation.js';
export type { ValidateOptions, Validation } from './validate/validate.js';

// These two load their code when they are called, so that a script that only asks a server starts at once.

/** Builds a snapshot from a kb.yaml or a folder of sources. */
export async function build(input: string, options?: BuildOptions): Promise<BuildResult> {
  return (await import('./assembly/build.js')).build(input, options);
}

/**
 * Serves the snapshot in a folder, or the one published to the store that a kb.yaml names, and any
 * that later takes its place. It resolves when it can answer queries.
 */
export async function serve(input: string, options?: ServeOptions): Promise<Server> {
  return (await import('./server/serve.js')).serve(input, options);
}

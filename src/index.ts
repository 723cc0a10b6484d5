export { build } from './assembly/build.js';
export type { BuildOptions, BuildResult } from './build/build.js';
export { PhenokbError } from './platform/errors.js';
export { serve, type ServeOptions, type Server } from './server/serve.js';
export {
  openKnowledgeBase,
  type KnowledgeBase,
  type OpenOptions,
  type SaveOptions,
} from './library/knowledge-base.js';
export { validate, type ValidateOptions, type Validation } from './validate/validate.js';

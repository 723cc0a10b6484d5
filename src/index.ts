export { build, type BuildOptions, type BuildResult } from './build/build.js';
export { PhenokbError } from './errors.js';
export { serve, type ServeOptions, type Server } from './http/serve.js';

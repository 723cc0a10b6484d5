// What the pages may know of the linked data.
export type { Asked, DocumentName, DocumentPage } from './documents.js';
export { WHOLE_DUMP } from './dumps.js';
export { PAGE_SIZE, POSITIONS } from './fragments.js';
export { unskolemised } from './skolem.js';
export { hydra } from './vocabulary.js';

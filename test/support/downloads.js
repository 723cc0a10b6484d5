import { Downloads } from '#dist/export/downloads.js';
import { build } from '#dist/index.js';
import { readSnapshot } from '#dist/snapshot/reader.js';
import { BASE } from './built.js';
import { folderWith } from './folders.js';

/** Builds one ontology file. The function returned gives its download as `{ text, lost }`. */
export async function downloadsOf(path) {
  const snapshot = await readSnapshot((await build(path, { out: folderWith() })).directory);
  const downloads = new Downloads(snapshot, BASE);
  const graph = BASE + snapshot.manifest.sources[0].graph;
  return async (format, selection = {}) => {
    const { text: pieces, lost } = await downloads.write(graph, { format, ...selection });
    let text = '';
    for await (const piece of pieces) text += piece;
    return { text, lost };
  };
}

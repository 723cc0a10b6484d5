// The layers of src/, from the top. A folder may use those of its own layer and of the layers below.
const LAYERS = {
  entrances: ['cli', 'library', 'client', 'server', 'assembly'],
  faces: ['web', 'linked'],
  transport: ['http'],
  subjects: [
    'search',
    'ontology',
    'evolution',
    'why',
    'similarity',
    'curation',
    'validate',
    'export',
    'edit',
  ],
  mechanism: ['services'],
  data: ['build', 'snapshot', 'store'],
  foundations: ['rdf', 'formats', 'reason'],
  ground: ['answers', 'platform'],
};

const within = (folders) => `^src/(${folders.join('|')})/`;
const layers = Object.entries(LAYERS);
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    rule('no-circle', {}, { circular: true }),
    ...layers
      .slice(1)
      .map(([name, folders], at) =>
        rule(
          `${name}-use-only-lower-layers`,
          { path: within(folders) },
          { path: [within(layers.slice(0, at + 1).flatMap(([, above]) => above)), '^src/index'] },
        ),
      ),
    rule(
      'every-file-is-in-a-layer',
      {},
      { path: '^src/', pathNot: [within(Object.values(LAYERS).flat()), '^src/index'] },
    ),
    rule(
      'faces-use-only-each-others-index',
      { path: `^src/(${LAYERS.faces.join('|')})/` },
      { path: within(LAYERS.faces), pathNot: ['^src/$1/', '^src/[^/]+/index'] },
    ),
    rule(
      'http-stays-above-the-subjects',
      { path: within(layers.slice(3).flatMap(([, folders]) => folders)) },
      { path: 'node_modules/(@types/)?express/' },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
  },
};

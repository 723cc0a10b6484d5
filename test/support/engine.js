/** Where `served` puts a snapshot. on-virtuoso.js changes this. `publish` gives what to serve. */
export const engine = { isExternal: false, publish: (directory) => directory };

import { createRequire } from 'node:module';
import type { RequestHandler } from 'express';
import { packageFile } from '../platform/package-files.js';

const { resolve } = createRequire(import.meta.url);

/** Everything that a page loads. Nothing comes from another server. */
const FILES = new Map<string, () => string>([
  ...['site.css', 'figures.css', 'traits.css', 'editor.css', 'icon.svg'].map(
    (name) => [name, () => packageFile(`assets/${name}`)] as const,
  ),
  ...['suggest.js', 'editor.js', 'curate.js', 'hierarchy.js'].map(
    (name) => [name, () => packageFile(`dist/web/browser/${name}`)] as const,
  ),
  ...['editor-errors.js', 'editor-labels.js', 'editor-prefixes.js'].map(
    (name) => [name, () => packageFile(`dist/web/browser/${name}`)] as const,
  ),
  ...['yasgui.min.js', 'yasgui.min.css'].map(
    (name) => [name, () => resolve(`@zazuko/yasgui/build/${name}`)] as const,
  ),
]);

export const assetRoute: RequestHandler<{ name: string }> = (request, response, next) => {
  const path = FILES.get(request.params.name)?.();
  // The package may be installed under a folder whose name starts with a dot.
  if (path)
    response.set('Cache-Control', 'public, max-age=600').sendFile(path, { dotfiles: 'allow' });
  else next();
};

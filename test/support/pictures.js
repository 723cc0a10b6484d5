// Makes the pictures in docs/images from the demo.
import { join } from 'node:path';
import { build, serve } from '#dist/index.js';
import { launch } from './browser.js';
import { DEMO, PROJECT, folderWith } from './folders.js';

/** Each picture's page, and the element that it ends with. */
const PICTURES = {
  search: ['search?text=scale+loss', '.questions'],
  trait: ['trait?entity=scale', '.tree'],
  why: ['why?taxon=Corydoras+aeneus&entity=lateral+line+scale', '.steps'],
  candidates: ['candidates?entity=scale&quality=absent', '.candidate'],
};

const server = await serve((await build(DEMO, { out: folderWith() })).directory, { port: 0 });
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 860, height: 1400 } });
for (const [name, [path, last]] of Object.entries(PICTURES)) {
  await page.goto(server.url + path);
  await page.locator('form.filters').evaluateAll((forms) => forms.forEach((form) => form.remove()));
  const [main, end] = await Promise.all(['main', last].map((it) => page.locator(it).boundingBox()));
  await page.screenshot({
    path: join(PROJECT, `docs/images/${name}.png`),
    clip: { ...main, height: end.y + end.height + 16 - main.y },
  });
}
await Promise.all([browser.close(), server.close()]);

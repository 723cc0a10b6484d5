import assert from 'node:assert/strict';
import { launch } from '../support/browser.js';
import { addUsers, passwordOf } from '../support/editors.js';
import { DEMO } from '../support/folders.js';
import { served } from '../support/served.js';

describe('the page for entering a statement, in Chromium', () => {
  const site = served(DEMO, { prepare: addUsers });
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  it('logs in, suggests terms, names a fault, saves and deletes', async () => {
    const page = await browser.newPage();
    const faults = [];
    page.on('pageerror', (error) => faults.push(error));
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const shown = (text) => page.locator('#outcome').getByText(text).waitFor();
    async function choose(field, text, option) {
      await page.locator(`#${field}`).fill(text);
      await page.getByRole('option', { name: option }).first().click();
    }

    await page.goto(`${site.url}curate`);
    await page.getByLabel('Name', { exact: true }).fill('ann');
    await page.getByLabel('Password').fill('wrong');
    await press('Log in');
    await shown('The name or the password is wrong.');
    await page.getByLabel('Password').fill(passwordOf('ann'));
    await press('Log in');

    await choose('subject', 'clupea', /Clupea harengus/);
    await choose('entity', 'subop', /subopercle/);
    await page.locator('#quality').fill('<b>pointy</b>');
    await press('Save');
    await shown('Its quality "<b>pointy</b>" is no known term.');
    assert.equal(await page.locator('#quality').getAttribute('aria-invalid'), 'true');
    await choose('quality', 'triang', /triangular/);
    await press('Save');
    await page.getByRole('link', { name: 'subopercle, triangular' }).waitFor();
    const [{ subject, entity, quality, author }] = (await site.json('statements')).statements;
    assert.deepEqual(
      [subject, entity, quality, author],
      ['TAXA:0051', 'FISH:0021', 'PATO:0001875', 'ann'],
    );

    await press('Delete');
    await shown('Deleted');
    assert.equal((await site.json('statements')).total, 0);
    await press('Log out');
    await page.getByLabel('Password').waitFor();
    assert.deepEqual(faults, []);
  });
});

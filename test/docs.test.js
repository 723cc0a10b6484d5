import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';
import { run } from './support/cli.js';
import { DEMO, PROJECT } from './support/folders.js';
import { served } from './support/served.js';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');

describe('the tutorial', () => {
  const site = served(DEMO);
  const tutorial = read('docs/tutorial.md');

  it('has in bold only what the pages of its section show', async () => {
    const sections = tutorial.split('\n## ').filter((section) => section.includes('<http'));
    assert.equal(sections.length, 4);
    for (const section of sections) {
      const [, path] = /<http:\/\/127\.0\.0\.1:8080\/(\S+)>/.exec(section);
      const html = await site.text(path, { headers: { accept: 'text/html' } });
      const shown = DomUtils.textContent(
        DomUtils.getElementsByTagName('main', parseDocument(html)),
      );
      const [, words] = /\*\*(.*?)\*\*/s.exec(section);
      assert.ok(shown.includes(words), `/${path} lacks "${words}"`);
    }
  });

  it('prints what its commands do', async () => {
    const examples = [...tutorial.matchAll(/```sh\n(.*)\n```\n\n```text\n([^`]*)```/g)];
    assert.equal(examples.length, 2);
    for (const [, command, expected] of examples) {
      const [program, ...rest] = command.match(/'[^']*'|\S+/g).map((it) => it.replaceAll("'", ''));
      const printed =
        program === 'curl'
          ? await site.text(rest[0].replace('http://127.0.0.1:8080/', ''))
          : (await run(rest, PROJECT)).stdout;
      assert.equal(printed.replaceAll('\r', ''), expected);
    }
  });

  it('and the query for presence and absence agree with the services', async () => {
    const [, query] = /```sparql\n([^`]*)```/.exec(read('docs/traits.md'));
    const rows = await site.select(
      query.replaceAll('obo:VSAO_0000048', '<http://example.org/fish/0010>'),
    );
    const trait = await site.json('trait?entity=scale');
    assert.deepEqual(
      ['absent', 'present'].map((value) => rows.filter((row) => row.value === value).length),
      [trait.absent_count + trait.both_count, trait.present_count + trait.both_count],
    );
  });
});

describe('the manual', () => {
  const pages = readdirSync(join(PROJECT, 'docs')).filter((name) => name.endsWith('.md'));
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it('has no link that leads nowhere', () => {
    for (const page of ['README.md', ...pages.map((name) => `docs/${name}`)]) {
      for (const [, file, anchor] of read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        assert.ok(existsSync(join(PROJECT, target)), `${page} links to ${target}`);
        if (anchor)
          assert.ok(anchorsOf(target).includes(anchor), `${page} links to ${target}#${anchor}`);
      }
    }
  });

  it('is all listed in the README', () => {
    assert.deepEqual(
      pages.filter((name) => !read('README.md').includes(`docs/${name}`)),
      [],
    );
  });
});

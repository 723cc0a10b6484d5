import assert from 'node:assert/strict';
import { join } from 'node:path';
import { run } from '../support/cli.js';
import { folderWith } from '../support/folders.js';
import { TRAITS } from '../support/traits.js';

describe('the commands about traits', () => {
  const input = join(folderWith(TRAITS), 'kb.yaml');
  const printed = async (command, ...rest) => {
    const { status, stdout, stderr } = await run([command, input, ...rest]);
    assert.equal(status, 0, stderr);
    return stdout.replace(/ +/g, ' ');
  };

  it('draw a trait on the tree', async () => {
    assert.match(await printed('trait', 'scale'), /fishes 2 2 changes here\n catfishes 2\n/);
  });

  it('list changes', async () => {
    assert.match(
      await printed('changes', 'scale', '--kind', 'presence'),
      /^fishes: scale\n absent catfishes \(P:1, P:2\)\n present cyprinids \(P:1, P:2\)\n1 change\n$/,
    );
  });

  it('rank candidates', async () => {
    assert.match(
      await printed('candidates', 'scale', 'absent', '--limit', '1'),
      /\nbusy 3.00 same scale, absent busy-\/- ZFIN:ZDB-PUB-1\n1 of 10 genes\n$/,
    );
  });

  it('say why', async () => {
    assert.match(
      await printed('why', 'Clarias', 'cycloid scale'),
      /^It is absent.\n1. Clarias has "scale, absent" P:2: Squamation: state 0\n2. cycloid scale is_a scale anatomy\n$/,
    );
  });

  it('list the choices for a name that several things have', async () => {
    const { status, stderr } = await run(['term', input, 'disc']);
    assert.equal(status, 1);
    assert.match(stderr, /2 things are named "disc".*A:disc1.*A:disc2/);
  });
});

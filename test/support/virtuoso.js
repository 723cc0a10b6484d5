import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

async function freePorts() {
  const servers = [createServer(), createServer()];
  await Promise.all(servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((done) => server.close(done))));
  return ports;
}

/**
 * Starts Virtuoso on loopback with a new database in `folder`. `store` is the setting for kb.yaml.
 * Each of its `buffers` takes 8 KB.
 */
export async function startVirtuoso(folder, { maxRows = 10_000, buffers = 20_000 } = {}) {
  const [sql, http] = await freePorts();
  const settings = {
    Database: {
      DatabaseFile: 'kb.db',
      ErrorLogFile: 'kb.log',
      LockFile: 'kb.lck',
      TransactionFile: 'kb.trx',
      xa_persistent_file: 'kb.pxa',
      TempStorage: 'TempDatabase',
    },
    TempDatabase: { DatabaseFile: 'temp.db', TransactionFile: 'temp.trx' },
    Parameters: {
      ServerPort: `127.0.0.1:${sql}`,
      DisableUnixSocket: 1,
      NumberOfBuffers: buffers,
      MaxDirtyBuffers: Math.floor(buffers * 0.75),
      MaxQueryMem: '1G',
      CheckpointInterval: 0,
    },
    HTTPServer: {
      ServerPort: `127.0.0.1:${http}`,
      ServerThreads: 20,
      MaxClientConnections: 20,
      MaxKeepAlives: 20,
      KeepAliveTimeout: 10,
    },
    SPARQL: { ResultSetMaxRows: maxRows },
  };
  const sections = Object.entries(settings).map(([name, values]) =>
    [`[${name}]`, ...Object.entries(values).map((pair) => pair.join(' = '))].join('\n'),
  );
  writeFileSync(join(folder, 'virtuoso.ini'), `${sections.join('\n\n')}\n`);

  const url = `http://127.0.0.1:${http}/`;
  const child = spawn('virtuoso-t', ['-f', '-c', 'virtuoso.ini'], { cwd: folder, stdio: 'ignore' });
  const ended = once(child, 'exit');
  process.once('exit', () => child.kill('SIGKILL'));
  const failed = ended.then(() =>
    Promise.reject(new Error(`Virtuoso ended. Its log is in ${folder}.`)),
  );
  const answers = () =>
    fetch(`${url}sparql?query=ASK{}`).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await Promise.race([answers(), failed]))) await delay(100);
  return {
    pid: child.pid,
    // A new database has this user and password.
    store: {
      endpoint: `${url}sparql`,
      graphStore: `${url}sparql-graph-crud-auth`,
      auth: { user: 'dba', password: 'dba' },
    },
    sql: (text) =>
      execFileSync('isql-vt', [`127.0.0.1:${sql}`, 'dba', 'dba', `exec=${text}`]).toString(),
    stop: () => (child.kill('SIGKILL'), ended),
  };
}

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Node's makers publish no npm package, so the build is conda-forge's unless `NEWEST_NODE` names another. */
export function newestNode() {
  if (process.env.NEWEST_NODE) return process.env.NEWEST_NODE;
  const prefix = join(import.meta.dirname, 'node_modules/.newest-node');
  const node = join(prefix, 'bin/node');
  if (existsSync(node)) return node;
  const create = ['create', '-qy', '--prefix', prefix, '--override-channels', '-c', 'conda-forge', 'nodejs=26'];
  const { error, status, stderr } = spawnSync('micromamba', create, { encoding: 'utf8' });
  if (status === 0) return node;
  throw new Error('Install micromamba, or set NEWEST_NODE to the path of Node 26 or later.', {
    cause: error ?? stderr,
  });
}

import { checkPeerVersion } from '#shared';

const OLDEST_VERSIONS = { '@nestjs/common': '10.0.0', '@nestjs/core': '10.0.0', rxjs: '7.1.0' };

let isChecked = false;

/** Throws if a peer is too old. A newer NestJS is accepted as long as its metadata can be read. */
export function checkPeers(): void {
  if (isChecked) return;
  for (const [name, oldest] of Object.entries(OLDEST_VERSIONS))
    checkPeerVersion({ name, oldest, neededBy: 'modelith/nestjs' });
  isChecked = true;
}

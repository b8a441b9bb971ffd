import { createRequire } from 'node:module';
import { UsageError } from 'modelith/core';
import { checkPeerVersion, findPeerVersion, type Peer, peerSearchPaths } from './peer-versions';

/** Loads an optional peer synchronously and checks its version. An `import` would fail for users who do not have it. */
export function loadPeer(peer: Peer, origins: readonly string[] = peerSearchPaths()): unknown {
  // A version that is too old may not even load, so it is checked first.
  checkPeerVersion(peer, findPeerVersion(peer.name, origins));
  let cause: unknown;
  for (const origin of origins) {
    try {
      return createRequire(origin)(peer.name);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
      cause ??= error;
    }
  }
  const message = `${peer.neededBy} needs the package "${peer.name}". Install it: npm install ${peer.name}`;
  throw new UsageError('missing-dependency', message, { cause });
}

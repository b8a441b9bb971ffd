// package.json allows every version of an optional peer, because npm enforces a range even for a program that never
// uses that peer. The code that needs a peer checks its version here instead.

import { UsageError } from 'modelith/core';

/** An optional peer dependency, and the versions of it that work. */
export interface Peer {
  readonly name: string;
  /** The oldest version that works. */
  readonly oldest: string;
  /** The first version that is too new, if there is one. */
  readonly below?: string;
  /** What needs the package, as the subject of a sentence: "Reading YAML". */
  readonly neededBy: string;
}

/** Orders two versions by their numbers. A prerelease counts as its release. */
function compareVersions(left: string, right: string): number {
  const [leftNumbers, rightNumbers] = [left, right].map((version) => version.split(/[.+-]/, 3).map(Number));
  return [0, 1, 2].reduce((order, index) => order || (leftNumbers![index] ?? 0) - (rightNumbers![index] ?? 0), 0);
}

export const isSupportedVersion = ({ oldest, below }: Peer, version: string): boolean =>
  compareVersions(version, oldest) >= 0 && (below === undefined || compareVersions(version, below) < 0);

export const installCommandOf = ({ name, oldest, below }: Peer): string =>
  `npm install ${name}@${below === undefined ? 'latest' : `">=${oldest} <${below}"`}`;

/**
 * The files from which peers are resolved, in order. Node runs our CommonJS build for both `import` and `require`, so
 * `__filename` is normally defined. In a bundle it may not be, so the main script and the working directory follow.
 */
export function peerSearchPaths(): string[] {
  const path = globalThis.process?.getBuiltinModule?.('node:path');
  if (path === undefined) return [];
  const files = [typeof __filename === 'string' ? __filename : undefined, process.argv[1], 'index.js'];
  return files.flatMap((file) => (file === undefined ? [] : path.resolve(file)));
}

/** The version of the package that the first of `origins` resolves. In a browser or a bundle there may be none. */
export function findPeerVersion(name: string, origins: readonly string[] = peerSearchPaths()): string | undefined {
  const modules = globalThis.process?.getBuiltinModule?.('node:module');
  if (modules === undefined) return undefined;
  const files = process.getBuiltinModule('node:fs');
  // Many packages do not export their package.json, so it cannot be required.
  const manifest = origins
    .flatMap((origin) => modules.createRequire(origin).resolve.paths(name) ?? [])
    .map((folder) => `${folder}/${name}/package.json`)
    .find((file) => files.existsSync(file));
  return manifest && (JSON.parse(files.readFileSync(manifest, 'utf8')) as { version?: string }).version;
}

/** Throws a usage error that says what to install if the version does not work. An unknown version passes. */
export function checkPeerVersion(peer: Peer, version = findPeerVersion(peer.name)): void {
  if (version === undefined || isSupportedVersion(peer, version)) return;
  const range = `${peer.oldest} or later${peer.below === undefined ? '' : `, below ${peer.below}`}`;
  throw new UsageError(
    'missing-dependency',
    `${peer.neededBy} needs ${peer.name} ${range}, but ${version} is installed. Install it: ${installCommandOf(peer)}`,
  );
}

import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { checkPeerVersion, loadPeer } from '#shared';
import type { Command } from '../base/command';
import { type ClassicCompiler, runClassicCompiler } from './classic-compiler';
import { type NativeCompiler, runNativeCompiler } from './native-compiler';

const HELP = `Usage: modelith build [TSC ARGUMENTS]

Runs the project's TypeScript compiler with the build step that reads fields from annotations.
It takes the arguments of tsc. With TypeScript 7, --watch and --build are not available.
`;

export const buildCommand: Command = {
  name: 'build',
  synopsis: '[TSC ARGUMENTS]',
  summary: 'Run tsc with the step for annotations',
  help: HELP,
  options: {},
  forwardsArguments: true,
  run(args) {
    const origin = resolve('index.js');
    const peer = { name: 'typescript', oldest: '5.2.0', neededBy: '"modelith build"' };
    const ts = loadPeer(peer, [origin]) as ClassicCompiler;
    if ('executeCommandLine' in (ts as object)) return runClassicCompiler(ts, args);
    checkPeerVersion({ ...peer, oldest: '7.1.0' }, ts.version);
    const require = createRequire(origin);
    return runNativeCompiler({ ...require('typescript/sync'), ...require('typescript/fs') } as NativeCompiler, args);
  },
};

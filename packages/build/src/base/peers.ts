import type * as Parser from 'oxc-parser';
import type * as Resolver from 'oxc-resolver';
import { loadPeer, type Peer } from '#shared';

const neededBy = 'The build step for annotations';
const PARSER: Peer = { name: 'oxc-parser', oldest: '0.163.0', neededBy };
const RESOLVER: Peer = { name: 'oxc-resolver', oldest: '11.25.0', neededBy };

let parser: typeof Parser | undefined;
let resolver: Resolver.ResolverFactory | undefined;

export const getParser = (): typeof Parser => (parser ??= loadPeer(PARSER) as typeof Parser);

export const getResolver = (): Resolver.ResolverFactory =>
  (resolver ??= new (loadPeer(RESOLVER) as typeof Resolver).ResolverFactory({
    tsconfig: 'auto',
    conditionNames: ['types', 'import', 'node', 'require'],
  }));

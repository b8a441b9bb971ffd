import * as common from '@nestjs/common';
import {
  Body,
  createParamDecorator,
  Headers,
  HostParam,
  HttpCode,
  Next,
  Param,
  Post,
  Query,
  Redirect,
  Render,
  RequestMethod,
  Res,
  SerializeOptions,
  Sse,
  UseFilters,
  UseInterceptors,
  UsePipes,
} from '@nestjs/common';
import { UsageError } from 'modelith';
import { loadOptionalPackage } from '../base/optional-package';
import * as keys from './nest';
import { argumentsStoredBy, createSample, storedBy } from './sample';

const { ARGUMENT_KIND, getMetadata } = keys;

const PIPE = { transform: (value: unknown): unknown => value };

function storesArgument(decorator: ParameterDecorator, kind: string, data?: string): boolean {
  const argument = argumentsStoredBy(decorator)[`${kind}:0`];
  return argument?.index === 0 && argument.data === data && Array.isArray(argument.pipes);
}

function storesPassthrough(): boolean {
  const prototype = createSample();
  Res({ passthrough: true })(prototype, 'handle', 0);
  return getMetadata(keys.PASSTHROUGH, prototype.constructor, 'handle') === true;
}

/** Before version 12, Nest has no decorators for cookies. */
function storesCookies(name: 'Cookies' | 'SignedCookies', kind: string): boolean {
  const decorator = Reflect.get(common, name) as (() => ParameterDecorator) | undefined;
  return decorator === undefined || storesArgument(decorator(), kind);
}

function assertAll(checks: Record<string, unknown>): void {
  const failed = Object.keys(checks).filter((decorator) => !checks[decorator]);
  if (failed.length === 0) return;
  throw new UsageError(
    'unsupported-nestjs-version',
    `ModelithModule cannot read the metadata that this version of NestJS stores for ${failed.join(', ')}, so ` +
      'requests would not be validated. Install NestJS 10, 11 or 12, or a newer version of modelith.',
  );
}

/**
 * Throws unless Nest's decorators still store their metadata under the keys in `./nest`. Those keys are private to
 * Nest. If they changed, the module would find no routes, and every request would pass without validation.
 */
export function assertMetadataIsReadable(): void {
  assertAll({
    '@Post()': storedBy(Post('a'), keys.PATH) === 'a' && storedBy(Post(), keys.METHOD) === RequestMethod.POST,
    '@HttpCode()': storedBy(HttpCode(202), keys.HTTP_CODE) === 202,
    '@UsePipes()': Array.isArray(storedBy(UsePipes(PIPE), keys.PIPES)),
    '@UseInterceptors()': Array.isArray(storedBy(UseInterceptors(class {}), keys.INTERCEPTORS)),
    '@UseFilters()': Array.isArray(storedBy(UseFilters(class {}), keys.FILTERS)),
    '@SerializeOptions()': storedBy(SerializeOptions({}), keys.SERIALIZE_OPTIONS),
    '@Redirect()': storedBy(Redirect('/'), keys.REDIRECT),
    '@Render()': storedBy(Render('page'), keys.RENDER),
    '@Sse()': storedBy(Sse(), keys.SSE),
    '@Body()': storesArgument(Body('a', PIPE), ARGUMENT_KIND.body, 'a'),
    '@Query()': storesArgument(Query(), ARGUMENT_KIND.query),
    '@Param()': storesArgument(Param(), ARGUMENT_KIND.path),
    '@Headers()': storesArgument(Headers(), ARGUMENT_KIND.headers),
    '@HostParam()': storesArgument(HostParam(), ARGUMENT_KIND.host),
    '@Cookies()': storesCookies('Cookies', ARGUMENT_KIND.cookies),
    '@SignedCookies()': storesCookies('SignedCookies', ARGUMENT_KIND.signedCookies),
    '@Res()': storesArgument(Res(), ARGUMENT_KIND.response) && storesPassthrough(),
    '@Next()': storesArgument(Next(), ARGUMENT_KIND.next),
    'createParamDecorator()': Object.keys(argumentsStoredBy(createParamDecorator(() => undefined)()))[0]?.includes(
      keys.CUSTOM_ARGUMENT,
    ),
  });
}

/** For each optional package: the key that each handler decorator stores, and the decorator of the input. */
const TRANSPORT_PACKAGES = {
  rpc: {
    specifier: '@nestjs/microservices',
    handlers: {
      MessagePattern: keys.MESSAGE_PATTERN,
      EventPattern: keys.MESSAGE_PATTERN,
      GrpcMethod: keys.MESSAGE_TRANSPORT,
    },
    input: 'Payload',
  },
  ws: { specifier: '@nestjs/websockets', handlers: { SubscribeMessage: keys.MESSAGE_MAPPING }, input: 'MessageBody' },
  graphql: {
    specifier: '@nestjs/graphql',
    handlers: { Query: keys.RESOLVER_TYPE, Mutation: keys.RESOLVER_TYPE, ResolveField: keys.FIELD_RESOLVER },
    input: 'Args',
  },
};

type Decorators = Record<string, ((name: string) => MethodDecorator & ParameterDecorator) | undefined>;

/**
 * The same check for the optional transport packages that are installed. Loading one takes time, so `mayBeUsed` picks
 * the transports to check.
 */
export function assertTransportMetadataIsReadable(mayBeUsed: (transport: string) => boolean): void {
  for (const [transport, { specifier, handlers, input }] of Object.entries(TRANSPORT_PACKAGES)) {
    const decorators = mayBeUsed(transport) ? (loadOptionalPackage(specifier) as Decorators | undefined) : undefined;
    if (decorators === undefined) continue;
    const checks: Record<string, unknown> = {};
    for (const [name, key] of Object.entries(handlers)) {
      const decorator = decorators[name]?.('a');
      checks[`@${name}() of ${specifier}`] = decorator && storedBy(decorator, key);
    }
    const decorator = decorators[input]?.('a');
    checks[`@${input}()`] = decorator && storesArgument(decorator, ARGUMENT_KIND.body, 'a');
    assertAll(checks);
  }
}

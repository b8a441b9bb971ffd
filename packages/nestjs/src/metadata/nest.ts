// The reflect-metadata keys that Nest's decorators write. They are the same in Nest 10, 11 and 12. They are repeated here
// because Nest exports them only from internal paths, some of them in optional packages such as @nestjs/microservices.
// `./check` verifies them at start-up.

export const PARAMETER_TYPES = 'design:paramtypes';
export const PROPERTY_TYPE = 'design:type';
export const RETURN_TYPE = 'design:returntype';
export const ROUTE_ARGUMENTS = '__routeArguments__';
/** Part of the key that `createParamDecorator` gives an entry of `ROUTE_ARGUMENTS`. */
export const CUSTOM_ARGUMENT = '__customRouteArgs__';
export const PATH = 'path';
export const METHOD = 'method';
export const HTTP_CODE = '__httpCode__';
export const MESSAGE_PATTERN = 'microservices:pattern';
export const MESSAGE_TRANSPORT = 'microservices:transport';
export const MESSAGE_MAPPING = 'websockets:message_mapping';
export const RESOLVER_TYPE = 'graphql:resolver_type';
export const FIELD_RESOLVER = 'graphql:resolve_property';
export const SERIALIZE_OPTIONS = 'class_serializer:options';
export const PIPES = '__pipes__';
export const INTERCEPTORS = '__interceptors__';
export const FILTERS = '__exceptionFilters__';
export const PASSTHROUGH = '__responsePassthrough__';
export const REDIRECT = '__redirect__';
export const RENDER = '__renderTemplate__';
export const SSE = '__sse__';

/** Nest's number for each parameter decorator. A key in `RouteArguments` is `<number>:<parameter index>`. */
export const ARGUMENT_KIND = {
  response: '1',
  next: '2',
  /** Also `@Payload()`, `@MessageBody()` and `@Args()`. */
  body: '3',
  query: '4',
  path: '5',
  headers: '6',
  host: '10',
  cookies: '14',
  signedCookies: '15',
  /** `@Ctx()` in a microservice. Each transport has its own numbering, so it can share a number with `headers`. */
  context: '6',
  /** The call object of a gRPC method. */
  call: '9',
  /** The client of a gateway. */
  socket: '0',
  /** `@Parent()` in a GraphQL resolver. */
  parent: '0',
} as const;

/** What Nest records for one decorated parameter of a handler. */
export interface RouteArgument {
  readonly index: number;
  /** The decorator's first argument, such as `'id'` in `@Param('id')`. */
  readonly data?: unknown;
  readonly pipes: readonly unknown[];
  /** The Standard Schema in Nest 12's `@Body({ schema })`. */
  readonly schema?: unknown;
}

/** The value stored under `ROUTE_ARGUMENTS`. */
export type RouteArguments = Readonly<Record<string, RouteArgument>>;

/** Returns the `ARGUMENT_KIND` part of a key in `RouteArguments`. */
export const argumentKindOf = (key: string): string => key.slice(0, key.indexOf(':'));

/** `Reflect.getMetadata` with a type. Nothing checks that the stored value really is a `Value`. */
export const getMetadata = <Value>(key: string | symbol, target: object, member?: string | symbol): Value | undefined =>
  Reflect.getMetadata(key, target, member!) as Value | undefined;

/** Joins the lists that a controller and its handler store under one key, such as their pipes, in that order. */
export const getMetadataList = <Item>(key: string, controller: object, handler: object): Item[] =>
  [controller, handler].flatMap((target) => getMetadata<Item[]>(key, target) ?? []);

/** Whether a handler has `@GrpcMethod()` or one of its relatives. The number is `Transport.GRPC`. */
export const isGrpcMethod = (handler: object): boolean => getMetadata(MESSAGE_TRANSPORT, handler) === 4;

/** Whether an HTTP handler responds by itself, through `@Res()` or `@Next()`. */
export function writesOwnResponse(controller: object, key: string | symbol): boolean {
  const kinds = Object.keys(getMetadata<RouteArguments>(ROUTE_ARGUMENTS, controller, key) ?? {}).map(argumentKindOf);
  const takesResponse = kinds.includes(ARGUMENT_KIND.response) || kinds.includes(ARGUMENT_KIND.next);
  return takesResponse && getMetadata(PASSTHROUGH, controller, key) !== true;
}

/** Returns the argument of `@SerializeOptions()`. As in Nest, a handler's replaces its controller's. */
export const serializeOptionsOf = (
  controller: object,
  handler: object,
): { groups?: string[]; type?: unknown } | undefined =>
  getMetadata(SERIALIZE_OPTIONS, handler) ?? getMetadata(SERIALIZE_OPTIONS, controller);

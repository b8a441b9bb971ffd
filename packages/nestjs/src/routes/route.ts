import type { Type } from '@nestjs/common';
import { type Class, UsageError } from 'modelith';
import { isMigratedClass, isModelClass, isValidatableClass } from '../base/model-classes';
import { mergeOptions, type ModelPipeOptions } from '../options';
import { pickedKeyOf, type Parameter, type Source, type Transport } from '../requests/parameter';
import { settingsOf } from '../requests/pipe';
import { type DeclaredResponse, RESPONSE_MODEL } from '../responses/declared-response';
import {
  ARGUMENT_KIND,
  argumentKindOf,
  CUSTOM_ARGUMENT,
  getMetadataList,
  FIELD_RESOLVER,
  MESSAGE_MAPPING,
  MESSAGE_PATTERN,
  RESOLVER_TYPE,
  getMetadata,
  isGrpcMethod,
  PARAMETER_TYPES,
  PATH,
  PIPES,
  ROUTE_ARGUMENTS,
  type RouteArgument,
  type RouteArguments,
} from '../metadata/nest';
import { passesInputOn } from '../metadata/pipes';
import { customArgument } from '../metadata/sample';

const ORIGINAL = Symbol.for('modelith.nestjs.original');

/**
 * Links replacement metadata to the original. The module rewrites metadata on controller classes, and a second
 * application that uses the same classes must start from what the user wrote.
 */
export const withOriginal = <Value extends object>(original: object, replacement: Value): Value =>
  Object.defineProperty(replacement, ORIGINAL, { value: original });

export const originalOf = <Original>(replacement: object): Original | undefined =>
  Reflect.get(replacement, ORIGINAL) as Original | undefined;

type ArgumentEntry = readonly [key: string, argument: RouteArgument];

/** A decorated parameter of a handler, as the user declared it. */
export interface Argument {
  /** The key of this parameter in Nest's `RouteArguments`. */
  readonly key: string;
  /** What the parameter's decorator recorded. */
  readonly declared: RouteArgument;
  readonly source: Source;
  readonly name: string | undefined;
  /** The type that the compiler emitted for the parameter. It is `Object` for interfaces and unions. */
  readonly reflectedType: unknown;
  /** How to validate the parameter, or `undefined` if that is not the module's job. */
  readonly parameter: Parameter | undefined;
  /** Set instead of `parameter` if validation follows the application's `ValidationPipe`. */
  readonly following: Parameter | undefined;
}

/** A method that handles requests or messages. */
export interface Route {
  /** The class of the controller, gateway or resolver. */
  readonly controller: Type;
  readonly key: string;
  readonly handler: object;
  /** Names the route in messages, for example `OrdersController.create`. */
  readonly label: string;
  readonly transport: Transport;
  /** The parameter types that the compiler emitted. */
  readonly types: readonly unknown[];
  readonly args: readonly Argument[];
  readonly response: DeclaredResponse | undefined;
}

const { body, query, path, cookies, signedCookies, context, call, socket } = ARGUMENT_KIND;

/** The source that each parameter decorator reads, by transport. */
const SOURCES: Readonly<Record<Transport, Readonly<Record<string, Source>>>> = {
  http: { [body]: 'body', [query]: 'query', [path]: 'path', [cookies]: 'cookie', [signedCookies]: 'cookie' },
  rpc: { [body]: 'body' },
  ws: { [body]: 'body' },
  graphql: { [body]: 'args' },
};

/** Returns the arguments that Nest passes to a message handler that has no decorated parameters. */
function defaultArguments(transport: Transport): ArgumentEntry[] {
  const toEntry = (kind: string, index: number): ArgumentEntry => [`${kind}:${index}`, { index, pipes: [] }];
  if (transport === 'rpc') return [body, context, call].map(toEntry);
  if (transport !== 'ws') return [];
  // The callback is passed as a custom parameter, because `@Ack()` would stop Nest from acknowledging with the result.
  const acknowledge = customArgument(2, (execution) =>
    execution.getArgs<unknown[]>().find((arg) => typeof arg === 'function'),
  );
  return [...[socket, body].map(toEntry), acknowledge];
}

/** Whether the declared type of a parameter without a `ModelPipe` is the type to validate it with. */
function describesInput(type: unknown, source: Source, name: string | undefined, hasPipes: boolean): boolean {
  // A GraphQL scalar has already turned the input into an instance of a class with `[getCoreSchema]`.
  if (source === 'args') return isModelClass(type);
  // In `@Param('id', UserByIdPipe) user: User`, the model describes the pipe's result and not the client's input.
  return source === 'body' || (source !== 'custom' && !(name !== undefined && hasPipes));
}

function readArgument(
  [key, declared]: ArgumentEntry,
  types: readonly unknown[],
  shared: Pick<Parameter, 'options' | 'transport' | 'isGrpc' | 'pipes'>,
  moduleOptions: ModelPipeOptions,
): Argument {
  const { index, data, pipes } = declared;
  const own = pipes.map(settingsOf).find((settings) => settings !== undefined);
  const source = own?.source ?? SOURCES[shared.transport][argumentKindOf(key)] ?? 'custom';
  const name = pickedKeyOf(source, data);
  const reflectedType = types[index];
  const isInferred = own !== undefined || describesInput(reflectedType, source, name, pipes.length > 0);
  const type = own?.type ?? (isInferred && isValidatableClass(reflectedType) ? reflectedType : undefined);
  const options = mergeOptions(shared.options, own?.options ?? {});
  const settings = { ...shared, source, name, index, options, pipes: [...shared.pipes, ...pipes] };
  const argument = { key, declared, source, name, reflectedType };
  const mayFollow = own === undefined && mergeOptions(moduleOptions, options).errorFormat === 'class-validator';
  // Whether a pipe has `validateCustomDecorators` is not known yet, so any model on a custom decorator may be read.
  const isCustomModel = source === 'custom' && isModelClass(reflectedType) && key.includes(CUSTOM_ARGUMENT);
  const follows = isMigratedClass(type) || (isCustomModel && pipes.every(passesInputOn));
  return mayFollow && follows
    ? { ...argument, parameter: undefined, following: { ...settings, type: reflectedType as Class } }
    : { ...argument, parameter: type && { ...settings, type }, following: undefined };
}

/** Returns the entries of a handler's `ROUTE_ARGUMENTS` as the user declared them. */
function declaredArguments(controller: Type, key: string): ArgumentEntry[] | undefined {
  const recorded = getMetadata<RouteArguments>(ROUTE_ARGUMENTS, controller, key);
  if (recorded === undefined) return undefined;
  return Object.entries(recorded).map((entry) => originalOf<ArgumentEntry>(entry[1]) ?? entry);
}

/** Returns `undefined` for a method that is not a handler. Nest looks for routes and patterns in controllers only. */
function transportOf(method: object, isController: boolean): Transport | undefined {
  if (isController && Reflect.hasMetadata(PATH, method)) return 'http';
  if (isController && Reflect.hasMetadata(MESSAGE_PATTERN, method)) return 'rpc';
  if (Reflect.hasMetadata(MESSAGE_MAPPING, method)) return 'ws';
  return Reflect.hasMetadata(RESOLVER_TYPE, method) || Reflect.hasMetadata(FIELD_RESOLVER, method)
    ? 'graphql'
    : undefined;
}

/** Reads a method's metadata. Returns `undefined` if the method is not a handler. */
export function readRoute(
  controller: Type,
  key: string,
  isController: boolean,
  moduleOptions: ModelPipeOptions,
): Route | undefined {
  const prototype = controller.prototype as Record<string, object>;
  const handler = prototype[key]!;
  const transport = transportOf(handler, isController);
  if (transport === undefined) return undefined;

  const label = `${controller.name}.${key}`;
  const pipes = getMetadataList(PIPES, controller, handler);
  const routePipes = pipes.flatMap((pipe) => settingsOf(pipe) ?? []);
  const response = getMetadata<DeclaredResponse>(RESPONSE_MODEL, handler);
  if (routePipes.some(({ type }) => type !== undefined)) {
    // Gateways and resolvers often have one parameter and put its pipe on the method. That pipe works by itself.
    if (transport === 'ws' || transport === 'graphql')
      return { controller, key, handler, label, transport, types: [], args: [], response };
    throw new UsageError(
      'decorator-misplaced',
      `@UsePipes() would apply one type to every parameter of ${label}. Write @Body(new ModelPipe(type)).`,
    );
  }

  const emitted = getMetadata<unknown[]>(PARAMETER_TYPES, prototype, key) ?? [];
  const types = originalOf<unknown[]>(emitted) ?? emitted;
  const shared = {
    transport,
    isGrpc: isGrpcMethod(handler),
    pipes,
    options: routePipes.map(({ options }) => options).reduce(mergeOptions, {}),
  };
  const args = (declaredArguments(controller, key) ?? (types.length > 0 ? defaultArguments(transport) : []))
    .map((entry) => readArgument(entry, types, shared, moduleOptions))
    .sort((left, right) => left.declared.index - right.declared.index);
  return { controller, key, handler, label, transport, types, args, response };
}

export const parametersOf = (route: Route): Parameter[] => route.args.flatMap(({ parameter }) => parameter ?? []);

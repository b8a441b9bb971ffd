import type { Type } from '@nestjs/common';
import { UsageError } from 'modelith';
import { isValidatableClass } from '../base/model-classes';
import { mergeOptions, type ModelPipeOptions } from '../options';
import { pickedKeyOf, type Parameter, type Source } from '../requests/parameter';
import { settingsOf } from '../requests/pipe';
import { type DeclaredResponse, RESPONSE_MODEL } from '../responses/declared-response';
import {
  ARGUMENT_KIND,
  argumentKindOf,
  getMetadataList,
  MESSAGE_PATTERN,
  getMetadata,
  PARAMETER_TYPES,
  PATH,
  PIPES,
  ROUTE_ARGUMENTS,
  type RouteArgument,
  type RouteArguments,
} from '../metadata/nest';

const ORIGINAL = Symbol.for('modelith.nestjs.declared');

/**
 * Links replacement metadata to the original. The module rewrites metadata on controller classes, and a second
 * application that uses the same classes must start from what the user wrote.
 */
export const withOriginal = <Value extends object>(original: Value, replacement: Value): Value =>
  Object.defineProperty(replacement, ORIGINAL, { value: original });

const originalOf = <Value extends object>(value: Value): Value =>
  (Reflect.get(value, ORIGINAL) as Value | undefined) ?? value;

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
  /** How to validate the parameter, or `undefined` if modelith leaves it alone. */
  readonly parameter: Parameter | undefined;
}

/** A method of a controller that handles requests or messages. */
export interface Route {
  readonly controller: Type;
  readonly key: string;
  readonly handler: object;
  /** Names the route in messages, for example `OrdersController.create`. */
  readonly label: string;
  readonly isMessage: boolean;
  /** The parameter types that the compiler emitted. */
  readonly types: readonly unknown[];
  readonly args: readonly Argument[];
  readonly response: DeclaredResponse | undefined;
}

const SOURCES: Readonly<Record<string, Source>> = {
  [ARGUMENT_KIND.body]: 'body',
  [ARGUMENT_KIND.query]: 'query',
  [ARGUMENT_KIND.path]: 'path',
};

/** The arguments that Nest passes to a message handler that has no decorated parameters. */
const DEFAULT_MESSAGE_ARGUMENTS: RouteArguments = Object.fromEntries(
  [ARGUMENT_KIND.body, ARGUMENT_KIND.context, ARGUMENT_KIND.call].map((kind, index) => [
    `${kind}:${index}`,
    { index, pipes: [] },
  ]),
);

function readArgument(
  key: string,
  declared: RouteArgument,
  types: readonly unknown[],
  shared: Pick<Parameter, 'options' | 'isMessage'>,
): Argument {
  const { index, data, pipes } = declared;
  const own = pipes.map(settingsOf).find((settings) => settings !== undefined);
  const source = own?.source ?? SOURCES[argumentKindOf(key)] ?? 'custom';
  const name = pickedKeyOf(source, data);
  const reflectedType = types[index];
  const isSingleString = name !== undefined && source !== 'body';
  // In `@Param('id', UserByIdPipe) user: User`, the model describes the pipe's result and not the client's input, so
  // the declared type is not used for validation.
  const isInferred = own !== undefined || (source !== 'custom' && !(isSingleString && pipes.length > 0));
  const type = own?.type ?? (isInferred && isValidatableClass(reflectedType) ? reflectedType : undefined);
  const options = mergeOptions(shared.options, own?.options ?? {});
  return { key, declared, source, name, reflectedType, parameter: type && { ...shared, type, source, name, options } };
}

/** The options of `@UsePipes(new ModelPipe(options))` on the controller and the handler. */
function sharedOptions(controller: Type, handler: object, label: string): ModelPipeOptions {
  const all = getMetadataList(PIPES, controller, handler).flatMap((pipe) => settingsOf(pipe) ?? []);
  if (all.some(({ type }) => type !== undefined)) {
    throw new UsageError(
      'decorator-misplaced',
      `@UsePipes() would apply one type to every parameter of ${label}. Write @Body(new ModelPipe(type)).`,
    );
  }
  return all.map(({ options }) => options).reduce(mergeOptions, {});
}

/** Reads a controller method's metadata. Returns `undefined` if the method does not handle requests or messages. */
export function readRoute(controller: Type, key: string): Route | undefined {
  const prototype = controller.prototype as Record<string, object>;
  const handler = prototype[key]!;
  const isMessage = !Reflect.hasMetadata(PATH, handler);
  if (isMessage && !Reflect.hasMetadata(MESSAGE_PATTERN, handler)) return undefined;

  const label = `${controller.name}.${key}`;
  const types = originalOf(getMetadata<unknown[]>(PARAMETER_TYPES, prototype, key) ?? []);
  const recorded =
    getMetadata<RouteArguments>(ROUTE_ARGUMENTS, controller, key) ??
    (isMessage && types.length > 0 ? DEFAULT_MESSAGE_ARGUMENTS : {});
  const shared = { options: sharedOptions(controller, handler, label), isMessage };
  const args = Object.entries(recorded)
    .map(([name, argument]) => readArgument(name, originalOf(argument), types, shared))
    .sort((left, right) => left.declared.index - right.declared.index);
  return { controller, key, handler, label, isMessage, types, args, response: getMetadata(RESPONSE_MODEL, handler) };
}

export const parametersOf = (route: Route): Parameter[] => route.args.flatMap(({ parameter }) => parameter ?? []);

// Applies Nest's decorators to a throwaway class, to see what they store.
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { getMetadata, ROUTE_ARGUMENTS, type RouteArgument, type RouteArguments } from './nest';

/** Creates the prototype of a class with one method, `handle`. */
export const createSample = (): object =>
  class {
    handle(): void {}
  }.prototype;

/** Applies a method decorator to a sample, and returns what it stored on the handler under `key`. */
export function storedBy(decorator: MethodDecorator, key: string): unknown {
  const prototype = createSample();
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'handle')!;
  decorator(prototype, 'handle', descriptor);
  return getMetadata(key, descriptor.value as object);
}

/** Applies a decorator to one parameter of a sample, and returns the sample's `ROUTE_ARGUMENTS`. */
export function argumentsStoredBy(decorator: ParameterDecorator, index = 0): RouteArguments {
  const prototype = createSample();
  decorator(prototype, 'handle', index);
  return getMetadata(ROUTE_ARGUMENTS, prototype.constructor, 'handle') ?? {};
}

/** Creates the `ROUTE_ARGUMENTS` entry of a custom parameter, whose value `read` provides. */
export function customArgument(index: number, read: (execution: ExecutionContext) => unknown): [string, RouteArgument] {
  const decorator = createParamDecorator((_: unknown, execution: ExecutionContext) => read(execution));
  return Object.entries(argumentsStoredBy(decorator(), index))[0]!;
}

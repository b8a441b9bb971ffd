import { UseInterceptors } from '@nestjs/common';
import { t, TypeAdapter, type TypeLike, UsageError } from 'modelith';
import { checkPeers } from '../base/peers';
import { RouteInterceptor } from './interceptor';
import { type DeclaredResponse, RESPONSE_MODEL, type ResponseModelOptions } from './declared-response';

/**
 * Validates what a handler returns, drops what the type does not declare, and writes the rest by alias.
 * @example
 * \@Get() \@ResponseModel(t.array(PublicUser)) list() { return this.users.find(); }
 */
export function ResponseModel(type: TypeLike, options?: ResponseModelOptions): MethodDecorator {
  checkPeers();
  const declared: DeclaredResponse = {
    type,
    adapter: new TypeAdapter(type),
    // Warnings are errors by default. Otherwise a value of the wrong type would be sent unfiltered.
    options: { ...options, byAlias: options?.byAlias ?? true, warnings: options?.warnings ?? 'error' },
  };
  // A trial dump checks the options now, so that a typo fails at start-up instead of on the first request.
  new TypeAdapter(t.null()).dumpJson(null, { ...declared.options, include: undefined, exclude: undefined });

  return (target, key, descriptor) => {
    const handler: unknown = (descriptor as PropertyDescriptor | undefined)?.value;
    if (typeof handler !== 'function' || Reflect.hasOwnMetadata(RESPONSE_MODEL, handler)) {
      throw new UsageError('decorator-misplaced', '@ResponseModel() goes on a method of a controller, once.');
    }
    Reflect.defineMetadata(RESPONSE_MODEL, declared, handler);
    UseInterceptors(new RouteInterceptor(key))(target, key, descriptor);
  };
}

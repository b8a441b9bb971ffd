import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { type Class, UsageError } from 'modelith';
import { requestOf } from '../application/application';
import { isModelClass } from '../base/model-classes';
import { getMetadata, PARAMETER_TYPES } from '../metadata/nest';
import { ModelPipe, withSettings } from './pipe';

/** Nest does not run pipes on `@Headers()`, so the headers are read through a custom parameter decorator instead. */
const headersOf = (_: unknown, execution: ExecutionContext): unknown => requestOf(execution)?.headers ?? {};

/**
 * Validates the request's headers as the parameter's model. The field `userAgent` reads `user-agent`.
 * @example
 * list(\@ModelHeaders() headers: TenantHeaders) {}
 */
export function ModelHeaders(model?: Class): ParameterDecorator {
  return (target, key, index) => {
    const type = model ?? getMetadata<unknown[]>(PARAMETER_TYPES, target, key)?.[index];
    if (!isModelClass(type)) {
      throw new UsageError(
        'erased-parameter-type',
        `@ModelHeaders() in ${target.constructor.name}.${String(key)} needs a model class. ` +
          'Declare the parameter as one that is not imported with "import type", or write @ModelHeaders(Class).',
      );
    }
    const pipe = withSettings(new ModelPipe(), { type, options: {}, source: 'header' });
    createParamDecorator(headersOf)(undefined, pipe)(target, key, index);
  };
}

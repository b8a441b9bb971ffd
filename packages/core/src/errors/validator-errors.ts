import { brandError } from '../base/brand';
import {
  type ContextArguments,
  contextKeysOf,
  type ErrorContext,
  type ErrorType,
  fillTemplate,
  INVALID_VALUE,
  templateOf,
} from './catalogue';
import { UsageError } from './usage-error';

/**
 * Throw this from a validator to reject its input with the code `value_error`.
 * @example throw new ValueError('must start with A');
 */
export class ValueError extends Error {
  static {
    brandError(this, 'ValueError');
  }
}

/**
 * Throw this from a validator to reject its input with your own error code.
 * @example throw new CustomError('sold_out', 'Only {left} left', { left: 2 });
 */
export class CustomError extends Error {
  static {
    brandError(this, 'CustomError');
  }

  constructor(
    readonly type: string,
    readonly template: string,
    readonly ctx?: ErrorContext,
  ) {
    super(fillTemplate(template, ctx));
  }
}

/**
 * Throw this from a validator to reject its input with a built-in error code.
 * @example throw new KnownError('greater_than', { gt: 0 });
 */
export class KnownError<Type extends ErrorType = ErrorType> extends CustomError {
  static {
    brandError(this, 'KnownError');
  }

  constructor(type: Type, ...[ctx]: ContextArguments<Type>) {
    const template = templateOf(type);
    if (template === undefined) {
      throw new UsageError(
        'invalid-option',
        `"${type}" is not in listAllErrors(). Use CustomError for your own codes.`,
      );
    }
    super(
      type,
      contextKeysOf(template).every((key) => ctx !== undefined && key in ctx) ? template : INVALID_VALUE,
      ctx,
    );
  }
}

/**
 * Throw this from a validator to treat a field as absent, so that it gets its default.
 * @example t.int().before((size) => { if (size === 'auto') throw new UseDefault(); return size; })
 */
export class UseDefault extends Error {
  static {
    brandError(this, 'UseDefault');
  }
}

/**
 * Throw this from a validator to leave an item out of its container, or to make a field absent.
 * @example t.array(t.int().after((count) => { if (count < 0) throw new OmitValue(); return count; }))
 */
export class OmitValue extends Error {
  static {
    brandError(this, 'OmitValue');
  }
}

// Builds the exception of `errorFormat: 'class-validator'`.
import { BadRequestException } from '@nestjs/common';
import type { ErrorDetails } from 'modelith';
import { listAllErrors } from 'modelith/core';
import type { ClassValidatorError, ValidationPipeInternals } from '../metadata/pipes';

/** For each constraint of class-validator, the error codes that mean the same. */
const CODES_BY_CONSTRAINT = {
  arrayMaxSize: ['too_long'],
  arrayMinSize: ['too_short'],
  arrayUnique: ['unique_items'],
  isArray: ['list_type', 'set_type', 'tuple_type'],
  isBoolean: ['bool_type', 'bool_parsing'],
  isDate: [
    'date_type',
    'date_parsing',
    'date_from_datetime_parsing',
    'datetime_type',
    'datetime_parsing',
    'datetime_from_date_parsing',
  ],
  isDefined: ['missing'],
  isDivisibleBy: ['multiple_of'],
  isEnum: ['enum'],
  isIn: ['literal_error'],
  isInt: ['int_type', 'int_parsing', 'int_parsing_size', 'int_from_float'],
  isNumber: ['float_type', 'float_parsing', 'finite_number'],
  isObject: ['dict_type'],
  isString: ['string_type'],
  isUrl: ['url_type', 'url_parsing', 'url_scheme'],
  isUuid: ['uuid_type', 'uuid_parsing', 'uuid_version'],
  matches: ['string_pattern_mismatch'],
  max: ['less_than', 'less_than_equal'],
  maxLength: ['string_too_long'],
  min: ['greater_than', 'greater_than_equal'],
  minLength: ['string_too_short'],
  nestedValidation: ['model_type', 'model_attributes_type'],
  whitelistValidation: ['extra_forbidden'],
};

/** A code that class-validator has no constraint for, such as that of a `CustomError`, is its own name. */
function constraintOf({ type, ctx }: ErrorDetails): string {
  if (type === 'value_error' && ctx?.detail === 'email') return 'isEmail';
  if (ctx?.gt === 0) return 'isPositive';
  if (ctx?.lt === 0) return 'isNegative';
  if (type === 'string_format') return `is${String(ctx?.format).replace(/^./, (letter) => letter.toUpperCase())}`;
  return Object.entries(CODES_BY_CONSTRAINT).find(([, codes]) => codes.includes(type))?.[0] ?? type;
}

/**
 * Nest sends only the messages, so a built-in one must name its property. The application's own is left as it is,
 * because it may be the key of a translation.
 */
function messageOf({ type, msg, ctx }: ErrorDetails, property: string): string {
  const opening = listAllErrors()
    .find((error) => error.type === type)
    ?.template.split('{', 1)[0];
  const isBuiltIn = opening ? msg.startsWith(opening) : ctx?.detail !== undefined && msg === ctx.error;
  return isBuiltIn ? `${property}: ${msg}` : msg;
}

/** Arranges errors as class-validator does: one node for each property, with those of a nested value as its children. */
function toTree(details: readonly ErrorDetails[], includesValues: boolean): ClassValidatorError[] {
  const roots: ClassValidatorError[] = [];
  for (const detail of details) {
    let siblings = roots;
    let node!: ClassValidatorError;
    // The first step is the source, such as `body`. It names an error of the whole value.
    for (const property of (detail.loc.length > 1 ? detail.loc.slice(1) : detail.loc).map(String)) {
      const known = siblings.find((sibling) => sibling.property === property);
      node = known ?? { property, children: [] };
      if (known === undefined) siblings.push(node);
      siblings = node.children;
    }
    if (includesValues && detail.type !== 'missing') node.value = detail.input;
    node.constraints = { ...node.constraints, [constraintOf(detail)]: messageOf(detail, node.property) };
  }
  return roots;
}

const listMessages = (errors: readonly ClassValidatorError[], path: string): string[] =>
  errors.flatMap(({ property, constraints = {}, children }) => [
    ...Object.values(constraints).map((message) => path + message),
    ...listMessages(children, `${path}${property}.`),
  ]);

/** Returns what `pipe` makes of the errors, or without one, what a `ValidationPipe` with no options would. */
export function toPipeException(details: readonly ErrorDetails[], pipe: ValidationPipeInternals | undefined): unknown {
  const errors = toTree(details, pipe?.validatorOptions?.validationError?.value !== false);
  return pipe === undefined ? new BadRequestException(listMessages(errors, '')) : pipe.exceptionFactory(errors);
}

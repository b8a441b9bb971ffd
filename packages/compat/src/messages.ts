import type { Untyped } from './schemas';

/** The argument of a message function that was written for class-validator. */
export interface MessageArguments {
  value: Untyped;
  constraints: Untyped[];
  targetName: string;
  object: object;
  property: string;
}

/** The `message` option of a class-validator decorator. */
export type LegacyMessage = string | ((args: MessageArguments) => string);

/** Calls a message function, and fills in `$value`, `$property`, `$target` and `$constraint1`. */
export function formatMessage(message: LegacyMessage, args: MessageArguments): string {
  const text = typeof message === 'function' ? message(args) : message;
  return String(text).replace(
    /\$(value|property|target|constraint(\d+))/g,
    (token, name: string, position?: string) => {
      if (name === 'property') return args.property;
      if (name === 'target') return args.targetName;
      if (name === 'value')
        return ['string', 'number', 'boolean'].includes(typeof args.value) ? String(args.value) : token;
      const index = Number(position) - 1;
      return index in (args.constraints ?? []) ? [args.constraints[index]].flat().map(String).join(', ') : token;
    },
  );
}

/**
 * Adapts a class-validator message for the field options `message` and `messages`. `constraints` are the arguments of
 * the original decorator. A message function gets an empty `object` and `targetName`.
 * @example { messages: { string_too_short: legacyMessage('$value is shorter than $constraint1', [3]) } }
 */
export const legacyMessage =
  (message: LegacyMessage, constraints: unknown[] = []) =>
  (_: unknown, { loc, input }: { readonly loc: readonly (string | number)[]; readonly input?: unknown }): string => {
    const property = loc.findLast((step) => typeof step === 'string') ?? '';
    return formatMessage(message, { value: input, constraints, property, targetName: '', object: {} });
  };

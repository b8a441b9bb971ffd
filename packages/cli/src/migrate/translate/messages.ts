import type { DecoratorUse } from '../classes/decorators';
import { scalarOf, valuesOf } from '../project/constants';
import { mentions, someNode, type TS, ts } from '../project/typescript';
import { array, call, type Code, compat, copy, string, thunk } from './code';
import type { Context } from './context';

/** The `message` option of a decorator. */
export interface Message {
  /** Its value for the field options `message` and `messages`. */
  readonly code: Code;
  /** The same as a string expression, unless it depends on the rejected value. */
  readonly text: Code | undefined;
  /** Equal for equal messages. */
  readonly key: string;
}

type Arguments = DecoratorUse['args'];

/** The tokens that class-validator fills in. `$constraint1` is the first argument of the decorator. */
const TOKEN = /\$(?:value|property|target|constraint(\d+))/g;

/** What modelith would fill in if it stood in a string of `messages`: `{name}`, and `(s)` for a plural. */
const MODELITH_PLACEHOLDER = /\{\w+\}|\(s\)/;

/** The arguments of a message function that `legacyMessage()` cannot supply. */
const MISSING_ARGUMENTS = ['object', 'targetName'];

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** Whether a string, or a fixed part of a template, anywhere in an expression has a token that passes the test. */
const hasToken = (expression: TS.Node, test: (token: string) => boolean = () => true): boolean =>
  someNode(
    expression,
    (node) => (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) && tokensOf(node.text).some(test),
  );

/** Whether a message needs the validated object or the name of its class. */
const needsObject = (message: TS.Node): boolean =>
  hasToken(message, (token) => token === '$target') ||
  (!ts.isTemplateExpression(message) && MISSING_ARGUMENTS.some((name) => mentions(message, name)));

/** A message that is completed for each error, by `legacyMessage()`. */
function messageAtRunTime(node: TS.Expression, args: Arguments): Message {
  const constraints = args.map((argument) => (argument ? copy(argument) : 'undefined'));
  return {
    code: call(compat('legacyMessage'), copy(node), args.length === 0 ? undefined : array(constraints)),
    text: undefined,
    key: node.getText() + args.map((argument) => argument?.getText()).join(),
  };
}

/** Fills in the tokens whose values the source shows, and leaves the others. */
function fillTokens({ names, owner }: Context, text: string, property: string, args: Arguments): string {
  return text.replace(TOKEN, (token, position?: string) => {
    if (token === '$property') return property;
    if (token === '$target') return owner.name;
    const argument = position === undefined ? undefined : args[Number(position) - 1];
    return String((argument && (scalarOf(names, argument) ?? valuesOf(names, argument)?.join(', '))) ?? token);
  });
}

/** Translates a `message` option. The result is `undefined` if only class-validator can produce the message. */
export function readMessage(
  context: Context,
  property: string,
  node: TS.Expression,
  args: Arguments,
): Message | undefined {
  const written = scalarOf(context.names, node);
  if (typeof written === 'string') {
    const filled = fillTokens(context, written, property, args);
    if (tokensOf(filled).length > 0) return messageAtRunTime(node, args);
    const text = filled === written ? copy(node) : string(filled);
    // The result of a function is used as it is.
    return { code: MODELITH_PLACEHOLDER.test(filled) ? thunk(text) : text, text, key: filled };
  }
  const definition = context.names.definitionOf(node);
  if (needsObject(definition)) return undefined;
  const isText = ts.isTemplateExpression(definition) || ts.isBinaryExpression(definition);
  return isText && !hasToken(definition)
    ? { code: copy(node), text: copy(node), key: definition.getText() }
    : messageAtRunTime(node, args);
}

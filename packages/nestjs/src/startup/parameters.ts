// Finds the handler parameters that look validated but are not.
import { ValidationPipe } from '@nestjs/common';
import { isModelClass, lacksTypeArguments } from '../base/model-classes';
import type { LegacyDecorators } from '../metadata/class-validator';
import { graphqlTypeOfArgument } from '../metadata/graphql';
import { ARGUMENT_KIND, argumentKindOf } from '../metadata/nest';
import { isModelPipe } from '../requests/pipe';
import type { Argument, Route } from '../routes/route';
import type { Finding } from './findings';
import { findModelsInLegacyClass } from './mixed-classes';

/** The types that compilers emit for interfaces, unions, arrays and `import type`, or `undefined` without metadata. */
const ERASED_TYPES: readonly unknown[] = [undefined, Object, Array, Function];
const NON_STRING_TYPES: readonly unknown[] = [Number, Boolean, BigInt, Date];
/** Types that a body parser produces directly, so they need no model. */
const BODY_PARSER_TYPES: readonly unknown[] = [String, Number, Boolean, Buffer, Uint8Array];

type Verdict = Omit<Finding, 'place'> | undefined;

/** What the check of a parameter needs to know about its route. */
export interface RouteContext {
  readonly route: Route;
  /** The pipes other than `ModelPipe` that are global, on the controller or on the handler. */
  readonly otherPipes: readonly unknown[];
  readonly decorators: LegacyDecorators;
}

const isValidationPipe = (pipe: unknown): boolean => pipe === ValidationPipe || pipe instanceof ValidationPipe;

/** Whether a pipe strips a GraphQL argument, although the module presents it as a custom parameter. */
function stripsCustomParameters(pipe: unknown): boolean {
  const settings = pipe as { validateCustomDecorators?: boolean; validatorOptions?: { whitelist?: boolean } };
  return settings.validateCustomDecorators === true && settings.validatorOptions?.whitelist === true;
}

/** Checks a parameter whose decorator does not read the body, query, path or cookies. */
function checkOtherDecorator({ key, declared, reflectedType }: Argument, { transport }: Route): Verdict {
  if (!isModelClass(reflectedType)) return undefined;
  const kind = argumentKindOf(key);
  if (transport === 'http' && kind === ARGUMENT_KIND.headers) return { problem: 'headers' };
  if (transport === 'http' && kind === ARGUMENT_KIND.host) return { problem: 'notValidated' };
  // The parent of a GraphQL field is the result of another resolver, and not the client's input.
  if (declared.pipes.length > 0 || (transport === 'graphql' && kind === ARGUMENT_KIND.parent)) return undefined;
  // A custom decorator such as `@CurrentUser()` may well provide an instance that the server created.
  return { problem: 'notValidated', isUncertain: true };
}

/** Checks a parameter that holds the client's input, has no pipe of its own and is not declared as a model. */
function checkInput({ declared, source, name, reflectedType }: Argument, context: RouteContext): Verdict {
  const { route, otherPipes, decorators } = context;
  if (source === 'args') {
    // GraphQL checks the types of all arguments itself, so only the rules of a model can be lost.
    const isModel = isModelClass(graphqlTypeOfArgument(route.controller, route.key, declared.index));
    return isModel ? { problem: 'erased' } : undefined;
  }
  // The microservices of a hybrid application have global pipes that are not visible here.
  const hasOtherPipes = otherPipes.length > 0 || route.transport === 'rpc';
  // Cookies and gateway messages are often taken as they are and checked in the handler.
  const isUncertain = source === 'cookie' || route.transport === 'ws';
  if (name !== undefined && source !== 'body')
    return !hasOtherPipes && NON_STRING_TYPES.includes(reflectedType)
      ? { problem: 'unconverted', isUncertain }
      : undefined;
  if (ERASED_TYPES.includes(reflectedType)) return { problem: 'erased', isUncertain };
  if (BODY_PARSER_TYPES.includes(reflectedType)) return undefined;
  if (!hasOtherPipes) return { problem: 'notModel', isUncertain };
  // This is typically a class that has `@Field()` decorators but lacks `@Model()`.
  const hasNoRules = otherPipes.length > 0 && otherPipes.every(isValidationPipe) && !decorators.of(reflectedType)[0];
  return hasNoRules ? { problem: 'notModel', isUncertain: true } : undefined;
}

function checkArgument(argument: Argument, context: RouteContext): Verdict {
  const { declared, source, parameter } = argument;
  if (parameter !== undefined) {
    if (source === 'args' && context.otherPipes.some(stripsCustomParameters)) return { problem: 'strippedArgument' };
    return lacksTypeArguments(parameter.type) ? { problem: 'generic' } : undefined;
  }
  if (declared.pipes.some(isModelPipe)) return { problem: 'erased' };
  if (source === 'custom') return checkOtherDecorator(argument, context.route);
  return declared.schema !== undefined || declared.pipes.length > 0 ? undefined : checkInput(argument, context);
}

export function findUnvalidatedParameters(context: RouteContext): Finding[] {
  const { route, decorators } = context;
  return route.args.flatMap((argument) => {
    const { declared, source, parameter, reflectedType } = argument;
    const place = `${route.label}, parameter ${declared.index + 1}`;
    // In `@Param('id', UserByIdPipe) user: UserEntity`, the class describes the pipe's result and not the input.
    const describesInput = source !== 'custom' && declared.pipes.every(isValidationPipe);
    const isLegacyInput = describesInput && parameter === undefined && declared.schema === undefined;
    const mixed = isLegacyInput ? findModelsInLegacyClass(reflectedType, decorators, place) : [];
    const verdict = mixed.length > 0 ? undefined : checkArgument(argument, context);
    return verdict === undefined ? mixed : { ...verdict, place };
  });
}

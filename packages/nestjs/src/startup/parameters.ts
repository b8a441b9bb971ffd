// Finds the handler parameters that look validated but are not.
import { isMigratedClass, isModelClass, isUnbridgedModel, lacksTypeArguments } from '../base/model-classes';
import { graphqlTypeOfArgument } from '../metadata/graphql';
import { ARGUMENT_KIND, argumentKindOf } from '../metadata/nest';
import {
  changesCustomParameters,
  classNamedBy,
  isValidationPipe,
  passesInputOn,
  readsCustomParameters,
} from '../metadata/pipes';
import { isModelPipe } from '../requests/pipe';
import type { Argument, Route } from '../routes/route';
import type { Finding } from './findings';
import type { KnownClasses } from './mapped-classes';
import { findModelsInLegacyClass } from './mixed-classes';

/** The types that compilers emit for interfaces, unions, arrays and `import type`, or `undefined` without metadata. */
const ERASED_TYPES: readonly unknown[] = [undefined, Object, Array, Function];
const NON_STRING_TYPES: readonly unknown[] = [Number, Boolean, BigInt, Date];
/** Types that a body parser produces directly, so they need no model. */
const BODY_PARSER_TYPES: readonly unknown[] = [String, Number, Boolean, Buffer, Uint8Array];

type Verdict = Omit<Finding, 'place'> | undefined;

/** What the check of a parameter needs to know about its route. */
export interface RouteContext extends KnownClasses {
  readonly route: Route;
  /** The pipes other than `ModelPipe` that are global, on the controller or on the handler. */
  readonly otherPipes: readonly unknown[];
}

/** Checks a parameter whose decorator does not read the body, query, path or cookies. */
function checkOtherDecorator({ key, declared, reflectedType, following }: Argument, context: RouteContext): Verdict {
  const { transport } = context.route;
  if (!isModelClass(reflectedType) || isMigratedClass(reflectedType)) return undefined;
  const kind = argumentKindOf(key);
  if (transport === 'http' && kind === ARGUMENT_KIND.headers) return { problem: 'headers' };
  if (transport === 'http' && kind === ARGUMENT_KIND.host) return { problem: 'notValidated' };
  // The parent of a GraphQL field is the result of another resolver, and not the client's input.
  if (!declared.pipes.every(passesInputOn) || (transport === 'graphql' && kind === ARGUMENT_KIND.parent))
    return undefined;
  if (declared.pipes.some(isValidationPipe) || context.otherPipes.some(readsCustomParameters)) {
    if (following !== undefined || !isUnbridgedModel(reflectedType)) return undefined;
    // A global pipe also reads values that the server has made, which need no validation.
    return {
      problem: 'wrongPipe',
      isUncertain: declared.pipes.length === 0 || context.decorators.hasRules(reflectedType),
    };
  }
  // A custom decorator such as `@CurrentUser()` may well provide an instance that the server created.
  return { problem: 'notValidated', isUncertain: true };
}

/** Checks a parameter that holds the client's input, has no pipe of its own and is not declared as a model. */
function checkInput({ declared, source, name, reflectedType }: Argument, context: RouteContext): Verdict {
  const { route, otherPipes, decorators } = context;
  if (source === 'args') {
    // GraphQL checks the types of all arguments itself, so only the rules of a model can be lost.
    const type = graphqlTypeOfArgument(route.controller, route.key, declared.index);
    return isModelClass(type) && !isMigratedClass(type) ? { problem: 'erased' } : undefined;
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

/** Checks a parameter that holds the client's input, and whose own pipes cannot validate a model. */
function checkPipedInput(argument: Argument, context: RouteContext): Verdict {
  const { declared, reflectedType } = argument;
  const hasValidationPipe = declared.pipes.some(isValidationPipe);
  if (isUnbridgedModel(reflectedType))
    return {
      problem: hasValidationPipe ? 'wrongPipe' : 'notValidated',
      isUncertain: context.decorators.hasRules(reflectedType),
    };
  if (isModelClass(reflectedType) || declared.pipes.some(classNamedBy)) return undefined;
  const verdict = checkInput(argument, {
    ...context,
    otherPipes: [...context.otherPipes, ...declared.pipes.filter(isValidationPipe)],
  });
  // The parameter has a pipe, so its author may have meant it to be no stricter than this.
  return verdict && { ...verdict, isUncertain: true };
}

function checkArgument(argument: Argument, context: RouteContext): Verdict {
  const { declared, source, parameter } = argument;
  if (parameter !== undefined) {
    if (source === 'args' && context.otherPipes.some(changesCustomParameters)) return { problem: 'strippedArgument' };
    return lacksTypeArguments(parameter.type) ? { problem: 'generic' } : undefined;
  }
  if (declared.pipes.some(isModelPipe)) return { problem: 'erased' };
  if (source === 'custom') return checkOtherDecorator(argument, context);
  if (argument.following !== undefined) return undefined;
  if (declared.schema !== undefined || !declared.pipes.every(passesInputOn)) return undefined;
  return declared.pipes.length > 0 ? checkPipedInput(argument, context) : checkInput(argument, context);
}

/** Finds the models that a parameter leaves to class-validator, through its declared class or one that a pipe names. */
function findModelsLeftToClassValidator(argument: Argument, context: RouteContext, place: string): Finding[] {
  const { declared, source, name, parameter, reflectedType } = argument;
  const { route, decorators, otherPipes } = context;
  if (parameter !== undefined || declared.schema !== undefined) return [];
  const pipes = source === 'custom' ? declared.pipes : [...otherPipes, ...declared.pipes];
  const named = pipes
    .map(classNamedBy)
    .flatMap((type): Finding[] =>
      isUnbridgedModel(type)
        ? [{ problem: 'wrongPipe', place, isUncertain: decorators.hasRules(type) }]
        : findModelsInLegacyClass(type, context, place),
    );
  const graphqlType =
    source === 'args' ? graphqlTypeOfArgument(route.controller, route.key, declared.index) : undefined;
  const nested = findModelsInLegacyClass(graphqlType ?? reflectedType, context, place);
  if (source === 'custom') return pipes.some(isValidationPipe) ? [...named, ...nested] : named;
  if (declared.pipes.every(passesInputOn)) return [...named, ...nested];
  // In `@Param('id', UserByIdPipe) user: UserEntity`, the class describes the pipe's result and not the input.
  // In `@Body(TrimPipe) dto: CreateDto`, it probably describes both.
  return name === undefined ? [...named, ...nested.map((finding) => ({ ...finding, isUncertain: true }))] : named;
}

export function findUnvalidatedParameters(context: RouteContext): Finding[] {
  const { route } = context;
  return route.args.flatMap((argument) => {
    const place = `${route.label}, parameter ${argument.declared.index + 1}`;
    const mixed = findModelsLeftToClassValidator(argument, context, place);
    const verdict = mixed.some(({ isUncertain }) => !isUncertain) ? undefined : checkArgument(argument, context);
    return verdict === undefined ? mixed : [...mixed, { ...verdict, place }];
  });
}

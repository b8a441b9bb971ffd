import { Logger, type OnModuleInit } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { UsageError } from 'modelith';
import { isModelClass, lacksTypeArguments } from '../base/model-classes';
import type { ModelithOptions } from '../options';
import { isModelPipe } from '../requests/pipe';
import { ARGUMENT_KIND, argumentKindOf, getMetadataList, PIPES } from '../metadata/nest';
import type { Argument, Route } from '../routes/route';

/** The reasons why a value can escape validation, each with the advice that the report prints. */
const ADVICE = {
  erased:
    'The type is erased at run time. Give an array, a union or an interface its type, as in @Body(new ModelPipe(t.array(Item))). ' +
    'Import a model without "import type", and compile with emitDecoratorMetadata.',
  generic: 'A generic model has no type arguments at run time. Give them, as in parametrize(Page<Item>, Item).',
  headers: 'Nest runs no pipe on @Headers(). Write @ModelHeaders().',
  notModel:
    'The class is not a model, and no other pipe validates it. Make it extend BaseModel, and derive it with partial(), pick() and omit() ' +
    'in place of PartialType() and the like.',
  unconverted: 'The value stays a string, since no pipe converts it. Give it one, as in new ModelPipe(t.int()).',
} as const;

type Problem = keyof typeof ADVICE;

/** The types that compilers emit for interfaces, unions, arrays and `import type`, or `undefined` without metadata. */
const ERASED_TYPES: readonly unknown[] = [undefined, Object, Array, Function];
const NON_STRING_TYPES: readonly unknown[] = [Number, Boolean, BigInt, Date];
/** Types that a body parser produces directly, so they need no model. */
const BODY_PARSER_TYPES: readonly unknown[] = [String, Number, Boolean, Buffer, Uint8Array];

function problemOf(
  { key, declared, source, name, reflectedType, parameter }: Argument,
  hasOtherPipes: boolean,
): Problem | undefined {
  if (parameter !== undefined) return lacksTypeArguments(parameter.type) ? 'generic' : undefined;
  if (declared.pipes.some(isModelPipe)) return 'erased';
  if (argumentKindOf(key) === ARGUMENT_KIND.headers && isModelClass(reflectedType)) return 'headers';
  if (source === 'custom' || declared.schema !== undefined || declared.pipes.length > 0) return undefined;
  if (name !== undefined && source !== 'body')
    return !hasOtherPipes && NON_STRING_TYPES.includes(reflectedType) ? 'unconverted' : undefined;
  if (ERASED_TYPES.includes(reflectedType)) return 'erased';
  return hasOtherPipes || BODY_PARSER_TYPES.includes(reflectedType) ? undefined : 'notModel';
}

/**
 * Reports parameters that look validated but are not. It runs in `onModuleInit`, because applications call
 * `useGlobalPipes` after the module has been created.
 */
export class StartupAudit implements OnModuleInit {
  constructor(
    private readonly options: ModelithOptions,
    private readonly routes: readonly Route[],
    private readonly config: ApplicationConfig,
  ) {}

  onModuleInit(): void {
    const { erasedTypes = 'warn' } = this.options;
    if (erasedTypes === 'ignore') return;
    const found = this.routes.flatMap((route) => this.#problemsIn(route));
    if (found.length === 0) return;
    const sections = Object.entries(ADVICE).flatMap(([kind, advice]) => {
      const places = found.filter(({ problem }) => problem === kind).map(({ place }) => `  ${place}`);
      return places.length === 0 ? [] : [advice, ...places];
    });
    const message = [
      'These values are not fully validated.',
      ...sections,
      'To take any value on purpose, write new ModelPipe(t.optional(t.unknown())).',
    ].join('\n');
    if (erasedTypes === 'error') throw new UsageError('erased-parameter-type', message);
    new Logger('ModelithModule').warn(message);
  }

  #problemsIn(route: Route): { problem: Problem; place: string }[] {
    const hasOtherPipes = this.#hasOtherPipes(route);
    const problems = route.args.flatMap((argument) => {
      const problem = problemOf(argument, hasOtherPipes);
      return problem === undefined
        ? []
        : { problem, place: `${route.label}, parameter ${argument.declared.index + 1}` };
    });
    if (lacksTypeArguments(route.response?.type))
      problems.push({ problem: 'generic', place: `${route.label}, response` });
    return problems;
  }

  /**
   * Whether another pipe, such as `ValidationPipe`, may validate the route. This is assumed for message handlers,
   * because the microservices of a hybrid application have global pipes that are not visible here.
   */
  #hasOtherPipes({ controller, handler, isMessage }: Route): boolean {
    const { config } = this;
    const pipes = [
      ...config.getGlobalPipes(),
      ...config.getGlobalRequestPipes(),
      ...getMetadataList(PIPES, controller, handler),
    ];
    return isMessage || !pipes.every(isModelPipe);
  }
}

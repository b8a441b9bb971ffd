/** The reasons why a value can escape validation or filtering, each with the advice that the report prints. */
const ADVICE = {
  erased:
    'The type is erased at run time. Give an array, a union or an interface its type, as in @Body(new ModelPipe(t.array(Item))). ' +
    'Import a model without "import type", and compile with emitDecoratorMetadata.',
  generic: 'A generic model has no type arguments at run time. Give them, as in parametrize(Page<Item>, Item).',
  headers: 'Nest runs no pipe on @Headers(). Write @ModelHeaders().',
  notModel: 'The class is not a model, and no other pipe has rules for it. Decorate it with @Model() and @Field().',
  unconverted: 'The value stays a string, since no pipe converts it. Give it one, as in new ModelPipe(t.int()).',
  derivedFromModel:
    "The class is derived from a model with Nest's mapped types, which drop the model's rules. " +
    'Import PartialType, PickType, OmitType and IntersectionType from modelith/nestjs.',
  nestsModel:
    "The class is not a model but contains one, and class-validator does not apply a model's rules. " +
    'Convert the outer class too.',
  wrongPipe:
    "ValidationPipe and ParseArrayPipe run class-validator, which does not apply a model's rules. " +
    'Use ModelPipe instead, as in @Body(new ModelPipe(t.array(Item))) or @MyDecorator(ModelPipe).',
  leftoverDecorator:
    'A model does not validate or convert by the decorators of class-validator and class-transformer. Express each in @Field(), and remove it. ' +
    'For example, @Exclude() becomes { exclude: true }.',
  notValidated:
    'The parameter is declared as a model, but nothing validates what this decorator provides. ' +
    'Add ModelPipe, as in @MyDecorator(ModelPipe), or validate the value in the handler.',
  unknownHandler:
    'The parameter is declared as a model, but the method is not a route, message handler or resolver of a class ' +
    'that the module can find. Add ModelPipe to the parameter.',
  strippedArgument:
    'A ValidationPipe with validateCustomDecorators, and whitelist or transform, changes this GraphQL argument before ' +
    'it is validated. Turn validateCustomDecorators off.',
  serializeType:
    '@SerializeOptions({ type }) does not filter a response by the fields of a model. Write @ResponseModel(type).',
  ignoredResponseModel:
    '@ResponseModel() does not filter server-sent events, or what a handler sends through @Res(). ' +
    'Return models as the data of events, or write @Res({ passthrough: true }) and return the result.',
} as const;

export type Problem = keyof typeof ADVICE;

/** One entry of the start-up report. */
export interface Finding {
  readonly problem: Problem;
  /** For example `UsersController.create, parameter 1`. */
  readonly place: string;
  /** Set if the code may be correct as it is. Such a finding is logged, but never stops the application. */
  readonly isUncertain?: boolean;
}

/** Writes the start-up report: each piece of advice once, followed by the places that it applies to. */
export function formatFindings(findings: readonly Finding[]): string {
  const sections = Object.entries(ADVICE).flatMap(([problem, advice]) => {
    const places = findings.filter((finding) => finding.problem === problem).map(({ place }) => `  ${place}`);
    return places.length === 0 ? [] : [advice, ...new Set(places)];
  });
  return [
    'These values are not fully validated or filtered.',
    ...sections,
    'To accept any value in a parameter on purpose, write new ModelPipe(t.optional(t.unknown())).',
  ].join('\n');
}

import { optionsOf } from '../project/constants';
import type { Names } from '../project/names';
import { nameOf, type TS, ts, unwrap, walk } from '../project/typescript';
import type { SourceClass } from './classes';
import { TRANSFORMER, VALIDATOR } from './decorators';

/** What a pipe of the application's own does, if it calls class-validator instead of extending `ValidationPipe`. */
export interface OwnPipe {
  /** The options of its calls to `validate()` and `plainToInstance()`, if the source shows them and the result. */
  readonly written: ReadonlyMap<string, TS.Expression> | undefined;
  /** Whether the handler gets the validated instance, as opposed to the request's own value. */
  readonly returnsInstance: boolean;
}

const VALIDATING = ['validate', 'validateSync', 'validateOrReject'];
const CREATING = ['plainToInstance', 'plainToClass'];

function callsIn(names: Names, scope: TS.Node, from: RegExp, functions: readonly string[]): TS.CallExpression[] {
  const calls: TS.CallExpression[] = [];
  walk(scope, (node) => {
    if (ts.isCallExpression(node) && functions.includes(names.exportName(node.expression, from) ?? ''))
      calls.push(node);
  });
  return calls;
}

/** Reads a class as a hand-written validation pipe. The result is `undefined` if it is not one. */
export function readOwnPipe(names: Names, { node }: SourceClass): OwnPipe | undefined {
  const method = node.members.filter(ts.isMethodDeclaration).find((member) => nameOf(member) === 'transform');
  // The second parameter holds the class to validate against. A pipe without it serves one fixed class.
  if (method?.body === undefined || method.parameters.length < 2) return undefined;
  const validations = callsIn(names, node, VALIDATOR, VALIDATING);
  if (validations.length === 0) return undefined;
  const creations = callsIn(names, node, TRANSFORMER, CREATING);

  // Earlier `return` statements pass on the parameters that are not validated.
  const last = method.body.statements.at(-1);
  const result = last && ts.isReturnStatement(last) && last.expression ? unwrap(last.expression) : undefined;
  const returnsInstance = result !== undefined && names.definitionOf(result) === creations[0];
  const returnsInput = result !== undefined && names.resolve(result) === method.parameters[0];

  const validatorOptions = optionsOf(names, validations[0]!.arguments[1]);
  const transformOptions = optionsOf(names, creations[0]?.arguments[2]);
  const isReadable = validations.length === 1 && creations.length === 1 && (returnsInstance || returnsInput);
  const written = isReadable
    ? validatorOptions && transformOptions && [...validatorOptions, ...transformOptions]
    : undefined;
  return { written: written && new Map(written), returnsInstance };
}

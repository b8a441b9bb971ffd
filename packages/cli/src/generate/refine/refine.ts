import type { ClassDeclaration, Declaration, FieldNode } from '../convert/type-node';
import { resolve, typesIn } from '../convert/type-tree';
import { findAnnotated } from '../source/annotations';
import { locationOf, type Problem, problemAt, type SchemaNode } from '../source/schema-node';
import { withBases } from '../source/subschemas';
import { DumpGuard } from './dump-guard';
import { chooseSelectors } from './selectors';
import { ValueTester } from './value-tester';

export const defaultProblem = ({ schemas }: FieldNode, reason: string): Problem =>
  problemAt(findAnnotated(schemas, 'default', true)!, 'default', reason);

function removeInvalidDefaults(classes: readonly ClassDeclaration[], tester: ValueTester): Problem[] {
  const problems: Problem[] = [];
  for (const field of classes.flatMap(({ shape }) => shape.fields)) {
    if (field.default === undefined || tester.accepts(field.type, field.default)) continue;
    // Many documents write `default: null` to say that a field has no default.
    if (field.default !== null) problems.push(defaultProblem(field, 'its own schema rejects it'));
    field.default = undefined;
  }
  return problems;
}

/** Whether a schema forbids every value on purpose, as `false` and `{ not: {} }` do. */
const isProhibition = (node: SchemaNode): boolean =>
  withBases(node).some(
    ({ keywords: { type, not } }) => type?.length === 0 || (not && Object.keys(not.raw).length === 0),
  );

/** Warns of the definitions and fields that accept no value because their keywords contradict each other. */
function findContradictions(declarations: readonly Declaration[]): string[] {
  const places = declarations.flatMap<Pick<FieldNode, 'type' | 'schemas'> & { subject: string }>((declaration) =>
    declaration.kind === 'alias'
      ? [{ ...declaration, subject: `"${declaration.name}"` }]
      : declaration.shape.fields.map((field) => ({ ...field, subject: `the field "${field.key}"` })),
  );
  const warnings = places
    .filter(({ type }) => resolve(type).kind === 'never')
    .filter(({ schemas }) => schemas.length > 0 && !isProhibition(schemas.at(-1)!))
    .map(
      ({ schemas, subject }) =>
        `${locationOf(schemas.at(-1)!)}: ${subject} can hold no value, because its keywords contradict each other.`,
    );
  return [...new Set(warnings)];
}

/** Makes the decisions that need all types to be converted: how unions select, and which defaults and keys are kept. */
export function refine(
  declarations: readonly Declaration[],
  isStrict: boolean,
): { ignored: Problem[]; warnings: string[] } {
  const classes = declarations.filter((declaration) => declaration.kind === 'class');
  const types = [...new Set(declarations.flatMap(typesIn))];
  const tester = new ValueTester();
  chooseSelectors(
    types.filter((type) => type.kind === 'union'),
    isStrict,
    tester,
  );
  const invalid = removeInvalidDefaults(classes, tester);
  const guard = new DumpGuard(tester);
  guard.run(classes, types);
  const unsafe = guard.unfilled.map((field) => defaultProblem(field, 'filling it in could make the data invalid'));
  return { ignored: [...invalid, ...unsafe], warnings: findContradictions(declarations) };
}

import type { Builder } from '../schema/builder';
import type { DefinitionRefSchema, DefinitionsSchema } from '../schema/combinators';
import { assertNotCircular } from '../schema/optionality';
import { definitionOf, linkDefinitions } from '../schema/walker';
import type { Kind } from './kind';
import { deferredSerializer, deferredValidator } from './lazy';

function buildLinked<Node>(schema: DefinitionsSchema, builder: Builder<Node>): Node {
  linkDefinitions(schema);
  return builder.build(schema.schema);
}

function deferReference<Node>(reference: DefinitionRefSchema, builder: Builder<Node>): () => Node {
  assertNotCircular(reference);
  const target = definitionOf(reference);
  return builder.deferred(target, () => target, undefined);
}

/** Links the references under a `definitions` schema to their targets, then builds its main schema. */
export const definitionsKind: Kind<DefinitionsSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator: buildLinked,
  serializer: buildLinked,
};

/** A reference to a named definition. Its target is built on first use, which allows recursion. */
export const definitionRefKind: Kind<DefinitionRefSchema> = {
  constraints: {},
  scalarInput: 'none',
  ignoresRounding: () => false,
  validator: (schema, builder) => deferredValidator(schema.name, deferReference(schema, builder)),
  serializer: (schema, builder) => deferredSerializer(deferReference(schema, builder)),
};

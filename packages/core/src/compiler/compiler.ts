// Replaces the functions of validators, serializers and constructors with faster ones, by the parts that each lists.
import { setCompiler } from '../api/engines';
import type { ModelConstructor } from '../fields/construct';
import type { OutputParts } from '../fields/output';
import type { FieldsParts } from '../fields/plan';
import { writeJson } from '../json/writer';
import type { MemberChooser } from '../kinds/union';
import { NO_FIT, type Serializer, type Write } from '../serialization/serializer';
import type { Validator } from '../validation/validator';
import { generateArrayDump, generateArrayValidate, generateArrayWrite } from './array';
import { type Generate, warmUp } from './compile';
import { generateConstruct } from './construct';
import { fastCheckOf, isUnchanging } from './fast-checks';
import { canGenerateDump, generateFieldsDump, generateFieldsWrite } from './fields-serializer';
import { generateFieldsValidate } from './fields-validator';
import { generateAfterValidate } from './function';
import { instanceReadiness } from './instances';
import { generateRecordDump, generateRecordValidate } from './record';
import { generateTaggedValidate, generateUnionValidate } from './union';

/** Scalars have no function of their own. Their containers inline them. */
function generatorOf({ parts, interpret }: Validator): Generate | undefined {
  switch (parts?.form) {
    case 'fields':
      return generateFieldsValidate(parts as FieldsParts, interpret);
    case 'array':
      return generateArrayValidate(parts.schema, parts.items);
    case 'record':
      return fastCheckOf(parts.keys) && generateRecordValidate(parts.schema, parts.keys, parts.values);
    case 'union': {
      const chooser = parts as MemberChooser;
      return chooser.schema.choices.every(isUnchanging) ? undefined : generateUnionValidate(chooser);
    }
    case 'tagged-union':
      return generateTaggedValidate(parts.name, parts.tags, parts.members);
    case 'after':
      return generateAfterValidate(parts);
    default:
      return undefined;
  }
}

function optimizeValidator(validator: Validator): void {
  if (validator.parts?.form === 'before') optimizeValidator(validator.parts.inner);
  const generate = generatorOf(validator);
  if (generate === undefined) return;
  const { plan, lifecycle } = validator.parts as Partial<FieldsParts>;
  const isFinal = lifecycle && instanceReadiness(lifecycle.schema.class, plan!.absentFields);
  warmUp(validator, 'validate', validator.interpret, generate, isFinal);
}

function optimizeSerializer(serializer: Serializer): void {
  const { parts, interpret } = serializer;
  const writeDump: Write = (value, state, filter) => writeJson(interpret(value, state, filter));
  const generate = (dump: Generate, write: Generate): void => {
    warmUp(serializer, 'dump', interpret, dump);
    warmUp(serializer, 'write', writeDump, write);
  };
  switch (parts?.form) {
    case 'fields': {
      const fields = parts as OutputParts;
      if (canGenerateDump(fields.plan))
        generate(generateFieldsDump(fields, interpret), generateFieldsWrite(fields, writeDump));
      break;
    }
    case 'array':
      return generate(generateArrayDump(parts.items), generateArrayWrite(parts.items));
    case 'record':
      return generate(generateRecordDump(parts.values, false), generateRecordDump(parts.values, true));
    // The other forms only select a serializer, so they let that one write the text.
    case 'reference':
      serializer.write = (value, state, filter) => parts.target().write(value, state, filter);
      break;
    case 'or-empty':
      serializer.write = (value, state, filter) =>
        value === parts.empty ? 'null' : parts.inner.write(value, state, filter);
      break;
    case 'lenient':
      serializer.write = (value, state, filter) =>
        parts.inner.fit(value, 0) === NO_FIT
          ? writeDump(value, state, filter)
          : parts.inner.write(value, state, filter);
      break;
    case 'union':
      serializer.write = (value, state, filter) =>
        filter === undefined ? parts.memberFor(value).write(value, state) : writeDump(value, state, filter);
  }
}

function optimizeConstructor(constructor: ModelConstructor): void {
  const { schema, absentFields, construct } = constructor;
  if (schema.config?.extra === 'allow') return;
  warmUp(
    constructor,
    'construct',
    construct,
    generateConstruct(constructor),
    instanceReadiness(schema.class, absentFields),
  );
}

export const useCompiler = (): void => setCompiler({ optimizeValidator, optimizeSerializer, optimizeConstructor });

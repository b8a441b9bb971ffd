// Builds what runs a schema: its kind creates the interpreter, and the compiler may then make that faster.
import { cached } from '../base/objects';
import { ModelConstructor } from '../fields/construct';
import { kindOf } from '../kinds/table';
import { renewSettings, settings } from '../options/settings';
import { Engine } from '../schema/builder';
import { inferringSerializer } from '../serialization/infer';
import { overriddenSerializer } from '../serialization/override';
import type { Serializer } from '../serialization/serializer';
import { withOnError } from '../validation/on-error';
import type { Validator } from '../validation/validator';

/** Replaces the functions of what the kinds have built with faster ones that behave the same. */
export interface Compiler {
  optimizeValidator(validator: Validator): void;
  optimizeSerializer(serializer: Serializer): void;
  optimizeConstructor(constructor: ModelConstructor): void;
}

let compiler: Compiler | undefined;

export function setCompiler(given: Compiler): void {
  compiler = given;
  // It may be imported late, when models are already in use.
  renewSettings();
}

export const activeCompiler = (): Compiler | undefined => (settings.codegen === false ? undefined : compiler);

const hasOnly = (source: object, key: string): boolean => Object.keys(source).every((other) => other === key);

/** Schemas of these kinds without any options are very common, so they share one validator per kind. */
const COMMON_KINDS = ['string', 'int', 'number', 'boolean', 'datetime', 'any'];
const bareValidators = new Map<string, Validator>();

export const validatorEngine = /* @__PURE__ */ new Engine<Validator>((schema, builder) => {
  const make = (): Validator => kindOf(schema).validator(schema, builder);
  if (COMMON_KINDS.includes(schema.type) && hasOnly(schema, 'type') && hasOnly(builder.config, 'title'))
    return cached(bareValidators, schema.type, make);
  const validator = make();
  activeCompiler()?.optimizeValidator(validator);
  return withOnError(validator, schema.onError);
});

export const serializerEngine = /* @__PURE__ */ new Engine<Serializer>((schema, builder) => {
  const { serialization } = schema;
  if (serialization === 'any') return inferringSerializer(builder);
  const usual = kindOf(schema).serializer(schema, builder);
  activeCompiler()?.optimizeSerializer(usual);
  return serialization === undefined ? usual : overriddenSerializer(serialization, usual, builder);
});

export function modelConstructor(...parts: ConstructorParameters<typeof ModelConstructor>): ModelConstructor {
  const constructor = new ModelConstructor(...parts);
  activeCompiler()?.optimizeConstructor(constructor);
  return constructor;
}

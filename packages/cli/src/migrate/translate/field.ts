import { type DecoratorUse, validates } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import type { Rules } from '../classes/inheritance';
import { isFunction, mentions, type TS } from '../project/typescript';
import { call, type Code, compat, copy, type Entry, imported, method, object, options, t } from './code';
import type { Kind } from './constraints';
import type { Context } from './context';
import { type Creation, readCreation } from './creation';
import { mayBeInvalid } from './initializers';
import { translateApiProperty } from './documentation';
import { directionsOf, type Exposure, readExposure } from './exposure';
import { type Presence, readConditions, withPresence } from './presence';
import { withConstraints } from './custom-constraints';
import type { Message } from './messages';
import { readRule, type Rule, validationOptionsOf } from './rules';
import { ANY, fits, isNull, OPAQUE, primitiveOf, type Shape, shapesOfProperty, withoutNullish } from './shapes';
import { type Leftovers, oneOrMany, type Typed, valueType, withMethods } from './value-type';

/** The decorator that replaces a property's rules. */
export interface Field {
  readonly code: Code;
  /** Whether it also replaces `@ApiProperty`. */
  readonly isDocumented: boolean;
}

const STRUCTURAL = ['IsOptional', 'ValidateIf', 'ValidateNested', 'ValidatePromise', 'Allow'];

const KEYWORDS: Readonly<Record<string, string>> = { ge: 'minimum', le: 'maximum' };

/** The kind that an annotation names, if it is a single primitive keyword. */
function declaredKind(shapes: readonly Shape[]): Kind | undefined {
  const [only, ...rest] = withoutNullish(shapes);
  return rest.length === 0 && (only?.kind === 'string' || only?.kind === 'number' || only?.kind === 'boolean')
    ? only.kind
    : undefined;
}

/** `whitelist` deletes a property without rules from the instance, even if its value came from an initializer. */
export const losesInitializer = ({ pipe }: Context, { uses, declaration }: Rules): boolean =>
  pipe.whitelist && !pipe.forbidNonWhitelisted && declaration.initializer !== undefined && !uses.some(validates);

/** Translates the decorators of one property. */
class FieldTranslation {
  readonly #uses: readonly DecoratorUse[];
  readonly #declaration: TS.PropertyDeclaration;
  readonly #declared: readonly Shape[];
  readonly #rules: Rule[] = [];
  readonly #leftovers: Leftovers = { messages: new Map(), kept: [] };
  readonly #exposure: Exposure;

  constructor(
    readonly context: Context,
    readonly name: string,
    readonly inForce: Rules,
  ) {
    this.#uses = inForce.uses;
    this.#declaration = inForce.declaration;
    this.#declared = shapesOfProperty(context.names, inForce.declaration);
    this.#exposure = readExposure(context, inForce.uses);
    const scalars = this.#declared.flatMap((shape) => (shape.kind === 'array' ? shape.items : shape));
    const isNumeric =
      primitiveOf(withoutNullish(scalars)) === 'number' || this.#uses.some(({ name }) => name === 'IsNumber');
    for (const use of this.#uses.filter(validates)) {
      if (use.library === 'validator' && STRUCTURAL.includes(use.name)) {
        if (validationOptionsOf(context.names, use) === undefined)
          throw new Unsupported(use.decorator, `the options of @${use.name}() are not written out`);
        continue;
      }
      const rule = readRule(context, name, use, isNumeric);
      if (rule === undefined) this.#leftovers.kept.push(use);
      else this.#rules.push(rule);
    }
  }

  translate(): Field {
    const { context } = this;
    const isAccepted = this.#exposure.isRead && (this.#uses.some(validates) || !context.pipe.whitelist);
    const type = this.#serialized(isAccepted ? this.#inputType() : this.#outputType());
    const apiProperty = this.#uses.find(({ library }) => library === 'swagger');
    const documentation = apiProperty && translateApiProperty(context.names, apiProperty, this.#statedKeywords(type));
    const entries = [
      ...this.#exposure.options,
      ...(isAccepted ? [...this.#defaultOptions(), ...this.#messageOptions()] : []),
      ...(losesInitializer(context, this.inForce) ? [['validateDefault', 'true'] as const] : []),
      ...(documentation ?? []),
    ];
    const code = fits(type.shapes, this.#declared) ? type.code : call(compat('asDeclared'), type.code);
    return {
      code: call(imported('modelith', 'Field'), code, options(entries)),
      isDocumented: documentation !== undefined,
    };
  }

  /** The type of a property that never receives input. */
  #outputType(): Typed {
    const isChecked = this.#rules.some(({ allowsAbsent }) => !allowsAbsent) || this.#leftovers.kept.length > 0;
    const conditions = readConditions(this.context, this.name, this.inForce);
    if (isChecked && !conditions.allowsAbsent && this.#declaration.initializer === undefined)
      throw new Unsupported(
        this.#declaration.name,
        `"${this.name}" is required but is never read from input, so no input is valid`,
      );
    const { whitelist, forbidNonWhitelisted } = this.context.pipe;
    const rejects = this.#exposure.isRead && whitelist && forbidNonWhitelisted;
    const entries: Entry[] = rejects ? [['rejectInput', 'true']] : [];
    if (losesInitializer(this.context, this.inForce)) {
      entries.push(['keepInitializer', 'false']);
      this.context.notes.push({
        node: this.#declaration.name,
        text: `the initializer of "${this.name}" never reaches a handler, because \`whitelist\` removes properties without rules`,
      });
    }
    return { code: call(compat('outputOnly'), options(entries)), shapes: [ANY] };
  }

  #transforms(direction: 'onInput' | 'onOutput'): DecoratorUse[] {
    return this.#uses.filter(
      (use) =>
        use.library === 'transformer' &&
        use.name === 'Transform' &&
        use.args[0] &&
        directionsOf(this.context, use)[direction],
    );
  }

  #inputType(): Typed {
    const { context } = this;
    const creation = readCreation(context, this.#uses, this.#declaration, this.#declared);
    const transforms = this.#transforms('onInput');
    const conditions = readConditions(context, this.name, this.inForce);
    const isStrict = context.names.project.hasStrictNulls(context.owner.module);
    const constrain = (type: Typed): Typed => {
      const kept = this.#leftovers.kept.splice(0);
      return kept.length === 0 ? type : { code: withConstraints(context.names, type.code, kept), shapes: type.shapes };
    };

    let type = this.#valueType(creation, transforms.length > 0);
    const own = this.#ownPresence(creation);
    // Custom constraints see null and missing values, unless a condition skips those.
    if (conditions.allowsAbsent && conditions.allowsNull) type = constrain(type);
    else if (conditions.allowsAbsent || conditions.allowsNull)
      type = constrain(
        withPresence(type, { allowsAbsent: false, allowsNull: own.allowsNull && !conditions.allowsNull }, undefined),
      );
    if (creation.conversion !== undefined && transforms.length === 0)
      type = { code: method(withMethods(type), 'before', creation.conversion), shapes: type.shapes };
    const allowsNull = conditions.allowsNull || own.allowsNull;
    const allowsAbsent = conditions.allowsAbsent || own.allowsAbsent;
    const isOnlyDefaulted = !allowsNull && transforms.length === 0 && this.#declaration.initializer !== undefined;
    type = withPresence(
      type,
      { allowsAbsent: allowsAbsent && !isOnlyDefaulted, allowsNull },
      isStrict ? this.#declared : undefined,
    );
    const always = this.#exposure.isAlwaysRead && !context.pipe.exposeDefaultValues;
    // The first transform must see the input, so it becomes the outermost.
    for (const use of transforms.toReversed()) {
      const entries: Entry[] = always ? [['always', 'true']] : [];
      if (use === transforms[0] && creation.conversion) entries.push(['convert', creation.conversion]);
      type = {
        code: call(compat('transformed'), type.code, copy(use.args[0]!), options(entries)),
        shapes: type.shapes,
      };
    }
    type = constrain(type);
    for (const condition of conditions.others)
      type = { code: call(compat('validateIf'), copy(condition), type.code), shapes: type.shapes };
    return type;
  }

  /** Whether the rules themselves pass for a missing key and for `null`. */
  #ownPresence({ nested }: Creation): Presence {
    const rules = this.#rules;
    // What a custom constraint does with an empty value is not known, so the annotation decides whether it is asked.
    const mayBe = (test: (shape: Shape) => boolean): boolean =>
      this.#leftovers.kept.length === 0 || this.#declared.some((shape) => shape.kind === 'any' || test(shape));
    const allowsAbsent = rules.every((rule) => rule.allowsAbsent) && mayBe(({ kind }) => kind === 'undefined');
    const allowsNull =
      rules.every((rule) => !rule.choice && (rule.allowsNull ?? rule.allowsAbsent)) &&
      !nested?.isValidated &&
      mayBe(isNull);
    if (
      allowsAbsent &&
      nested?.isValidated &&
      !this.#declaration.questionToken &&
      !this.#uses.some(({ name }) => /^(?:IsOptional|ValidateIf)$/.test(name))
    )
      this.context.notes.push({
        node: this.#declaration.name,
        text: `"${this.name}" may be missing, because @ValidateNested() does not require a value`,
      });
    return { allowsAbsent, allowsNull };
  }

  #valueType(creation: Creation, isTransformed: boolean): Typed {
    const { nested } = creation;
    const present = withoutNullish(this.#declared);
    const isConverted = isTransformed || creation.conversion !== undefined;
    const outer = this.#rules.filter(({ each }) => !each);
    const inner = this.#rules.filter(({ each }) => each);
    const build = (
      rules: readonly Rule[],
      shapes: readonly Shape[],
      around: Partial<Creation> & { items?: Typed },
    ): Typed =>
      valueType(
        rules,
        { ...around, declared: this.#agrees(declaredKind(shapes), creation, isTransformed), isConverted },
        this.#leftovers,
      );
    if (present.some(({ kind }) => kind === 'collection') && this.#uses.some(({ name }) => name === 'Type'))
      return this.#mapType(creation, build);

    const arrays = present.filter((shape) => shape.kind === 'array');
    const isScalar = outer.some(({ kind, choice }) => choice !== undefined || (kind !== undefined && kind !== 'array'));
    const isArray =
      outer.some(({ kind }) => kind === 'array') ||
      (!isScalar && present.length > 0 && arrays.length === present.length);
    if (isArray) {
      const items = arrays.flatMap((shape) => shape.items);
      const [row] = items;
      const isTable = nested !== undefined && inner.every(({ kind }) => kind === 'array') && row?.kind === 'array';
      let item = isTable ? build(inner, [], { items: nested }) : build(inner, items, { nested });
      if (inner.length === 0 && !nested?.isValidated && items.some(isNull))
        item = withPresence(item, { allowsAbsent: false, allowsNull: true }, items);
      return build(outer, [], { items: item });
    }
    const mayBeArray = present.some(({ kind }) => ['array', 'any', 'record', 'opaque', 'collection'].includes(kind));
    if (isScalar || !mayBeArray || (inner.length === 0 && !nested?.isValidated))
      return build(this.#rules, present, { nested });
    return build(outer, [], { nested: { ...oneOrMany(build(inner, [], { nested })), isValidated: true } });
  }

  /** The annotation cannot be trusted if `@Type` converts to another kind. */
  #agrees(kind: Kind | undefined, { converted }: Creation, isTransformed: boolean): Kind | undefined {
    return converted === undefined || converted === kind || isTransformed ? kind : undefined;
  }

  #mapType(
    { nested }: Creation,
    build: (rules: readonly Rule[], shapes: readonly Shape[], around: Creation) => Typed,
  ): Typed {
    if (
      !/^Map</.test(this.#declaration.type?.getText() ?? '') ||
      nested === undefined ||
      this.#rules.some(({ each }) => each)
    )
      throw new Unsupported(
        this.#declaration.name,
        '@Type() creates a Set or a Map here. Declare the field with t.set() or t.map()',
      );
    const code = t('map', t('string'), nested.code, object([['strict', 'false']]));
    return build(this.#rules, [], { nested: { code, shapes: [OPAQUE], isValidated: true } });
  }

  /** `@Transform` also runs on responses, unless it is limited to input. */
  #serialized(type: Typed): Typed {
    const { usage, owner } = this.context;
    const isReturned = usage.serializes && usage.asValue.has(owner);
    let { code } = type;
    for (const use of this.#transforms('onOutput')) {
      if (directionsOf(this.context, use).onInput && !isReturned) continue;
      const transform = this.context.names.definitionOf(use.args[0]!);
      if (isFunction(transform) && mentions(transform, 'obj'))
        throw new Unsupported(
          use.decorator,
          '@Transform() reads `obj` on output. Write a @FieldSerializer method for it',
        );
      code = method(
        code === type.code ? withMethods(type) : code,
        'serialize',
        call(compat('transformOutput'), copy(use.args[0]!)),
      );
    }
    return code === type.code ? type : { code, shapes: type.shapes };
  }

  /** class-validator also validates an initializer, which matters if that is a placeholder such as `''`. */
  #defaultOptions(): Entry[] {
    const { initializer } = this.#declaration;
    const { names, pipe } = this.context;
    if (initializer === undefined) return [];
    if (this.#exposure.isAlwaysRead && !pipe.exposeDefaultValues)
      throw new Unsupported(
        this.#declaration.name,
        `@Expose() overwrites the initializer of "${this.name}" with undefined. Remove one of them`,
      );
    const { allowsNull } = readConditions(this.context, this.name, this.inForce);
    if (!mayBeInvalid(names, initializer, this.#rules, allowsNull)) return [];
    if (this.#transforms('onInput').length === 0) return [['validateDefault', 'true']];
    throw new Unsupported(
      initializer,
      `the initializer of "${this.name}" may break its rules, and must not go through its @Transform()`,
    );
  }

  #messageOptions(): Entry[] {
    const rules = this.#rules;
    const [first] = rules;
    const isOnly = this.#uses
      .filter(validates)
      .every(
        ({ name }) => name === 'IsOptional' || name === 'ValidateIf' || rules.some(({ use }) => use.name === name),
      );
    if (first?.message && isOnly && rules.every(({ message }) => message?.key === first.message!.key))
      return [['message', first.message.code]];
    const messages = new Map<string, Message>(this.#leftovers.messages);
    const required = rules.filter(({ allowsAbsent }) => !allowsAbsent);
    const presence = required.filter(({ use }) => use.name === 'IsDefined' || use.name === 'IsNotEmpty');
    const general = required.filter(({ options: own, each }) => !own?.length && !each);
    const missing = [...presence, ...general].find(({ message }) => message)?.message;
    if (missing !== undefined && !readConditions(this.context, this.name, this.inForce).allowsAbsent)
      messages.set('missing', missing);
    const nested = this.#uses.find(({ name }) => name === 'ValidateNested');
    const forNested = nested && validationOptionsOf(this.context.names, nested)?.get('message');
    const entries = [...messages].map(([code, message]): Entry => [code, message.code]);
    if (forNested !== undefined) entries.push(['model_type', call(compat('legacyMessage'), copy(forNested))]);
    return entries.length === 0 ? [] : [['messages', object(entries)]];
  }

  /** The JSON Schema keywords that the type produces, so that `@ApiProperty` need not repeat them. */
  #statedKeywords({ shapes }: Typed): Set<string> {
    const values = shapes.flatMap((shape) => (shape.kind === 'array' ? shape.items : shape));
    const stated = new Set<string>(values.some(({ kind }) => kind === 'any' || kind === 'record') ? [] : ['type']);
    if (shapes[0]?.kind === 'string') stated.add('string');
    if (shapes[0]?.kind === 'array') stated.add('items');
    if (this.#declaration.initializer !== undefined) stated.add('default');
    for (const { kind, choice, options: own = [], format } of this.#rules) {
      if (choice) stated.add('enum');
      if (format?.name === 'email' || format?.name === 'uuid' || kind === 'date') stated.add('format');
      for (const [key = ''] of own)
        stated.add(kind === 'array' ? key.replace('Length', 'Items') : (KEYWORDS[key] ?? key));
    }
    return stated;
  }
}

export const translateField = (context: Context, name: string, rules: Rules): Field =>
  new FieldTranslation(context, name, rules).translate();

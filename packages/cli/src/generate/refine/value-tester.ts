import { type CoreSchema, t, type Type, TypeAdapter, type TypeLike } from 'modelith';
import { dateTime, format, integer, never, oneOf, withKeywords } from 'modelith/keywords';
import type { Argument, KeywordSet, ObjectShape, TypeNode } from '../convert/type-node';

type Builder = (...args: unknown[]) => TypeLike;

/** The builders that are not members of `t`. The text of a duration is checked when a default is printed. */
const OTHER_BUILDERS = { dateTime, format, integer, duration: t.string };

const asJson = new TypeAdapter(t.unknown());

/** Tests JSON values, such as defaults, against the types that the generated module will have. */
export class ValueTester {
  readonly #types = new Map<TypeNode, TypeLike>();
  readonly #adapters = new Map<TypeNode, TypeAdapter>();

  /** Whether a type accepts a value without converting it. */
  accepts(type: TypeNode, value: unknown): boolean {
    if (!this.#adapters.has(type)) this.#adapters.set(type, new TypeAdapter(this.#typeOf(type)));
    return this.#adapters.get(type)!.safeValidateJson(asJson.dumpJson(value), { strict: true }).success;
  }

  #typeOf(type: TypeNode): TypeLike {
    if (!this.#types.has(type)) this.#types.set(type, this.#build(type));
    return this.#types.get(type)!;
  }

  #build(type: TypeNode): TypeLike {
    switch (type.kind) {
      case 'unknown':
        return t.unknown();
      case 'never':
        return never();
      case 'scalar': {
        const { builder, argument, constraints } = type;
        // The converter pairs each builder with options that it takes, which the compiler cannot follow.
        const build = Reflect.get(builder.startsWith('t.') ? t : OTHER_BUILDERS, builder.replace('t.', '')) as Builder;
        return argument === undefined ? build(constraints) : build(argument, constraints);
      }
      case 'literal':
        return t.literal(type.values[0]!, ...type.values.slice(1));
      case 'nullable':
        return t.nullable(this.#typeOf(type.inner));
      case 'json':
        return t.json(this.#typeOf(type.inner));
      case 'array':
        return t.array(this.#typeOf(type.items), type.constraints);
      case 'tuple': {
        const items = type.items.map((item, index) => this.#optionalUnless(index < type.requiredCount, item));
        return t.tuple(items, { ...type.constraints, rest: type.rest && this.#typeOf(type.rest) });
      }
      case 'record':
        return t.record(this.#typeOf(type.keys) as Type<string>, this.#typeOf(type.values), type.constraints);
      case 'object':
        return this.#object(type);
      case 'union': {
        const members = type.members.map((member) => this.#typeOf(member));
        return type.isExclusive ? oneOf(members) : t.union(members);
      }
      case 'keywords':
        return this.#withKeywords(this.#typeOf(type.inner), type.keywords);
      case 'reference': {
        const { target } = type;
        // A `lazy` schema is built only when data reaches it, whereas `t.lazy` would build all that the target refers to.
        const build = (): TypeLike =>
          target.kind === 'alias'
            ? this.#typeOf(target.type)
            : this.#withKeywords(this.#object(target.shape), target.keywords);
        let schema: CoreSchema | undefined;
        return t.custom((handler) => ({ type: 'lazy', resolve: () => (schema ??= handler(build())) }));
      }
    }
  }

  #optionalUnless(isRequired: boolean, type: TypeNode): TypeLike {
    return isRequired ? this.#typeOf(type) : t.optional(this.#typeOf(type));
  }

  #object({ fields, extra, extraValues }: ObjectShape): TypeLike {
    const definitions = fields.map(
      ({ key, type, isRequired }) => [`key ${key}`, [this.#optionalUnless(isRequired, type), { alias: key }]] as const,
    );
    return t.object(Object.fromEntries(definitions), { extra, extraValues: extraValues && this.#typeOf(extraValues) });
  }

  #withKeywords(type: TypeLike, sets: readonly KeywordSet[]): TypeLike {
    const valueOf = (argument: Argument): unknown => {
      if ('type' in argument) return this.#typeOf(argument.type);
      if ('json' in argument) return argument.json;
      return 'list' in argument ? argument.list.map(valueOf) : objectOf(argument.entries);
    };
    const objectOf = (set: KeywordSet): object =>
      Object.fromEntries(set.map(([name, value]) => [name, valueOf(value)]));
    return sets.length === 0 ? type : withKeywords(type, () => sets.map(objectOf));
  }
}

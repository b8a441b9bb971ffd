import type {
  Argument,
  Constraints,
  Declaration,
  KeywordSet,
  ObjectShape,
  ScalarNode,
  TypeNode,
  UnionNode,
} from '../convert/type-node';
import { alternativesOf, classAt } from '../convert/type-tree';
import type { Problem } from '../source/schema-node';
import { call, flat, type Layout, list } from './layout';
import { jsonLiteral, objectLiteral, optionsLiteral, quote } from './literals';
import { printedTarget, type Symbols } from './symbols';

/** The builders that convert other JSON types unless they are strict. */
const CONVERTING = ['t.int', 'integer', 't.number', 't.boolean'];

const IMPORTED_TYPES = ['Temporal.Duration', 'UploadedFile'];

const printConstraints = (constraints: Constraints): Record<string, Layout | undefined> =>
  Object.fromEntries(
    Object.entries(constraints).map(([name, value]) => [name, value === undefined ? undefined : jsonLiteral(value)]),
  );

/** Prints types as expressions and as TypeScript annotations, and records which imports they need. */
export class TypePrinter {
  readonly imports = new Set<string>();
  /** The keywords that turned out to have no effect while printing. */
  readonly ignored: Problem[] = [];
  /** The declarations that are above the code being printed. */
  readonly defined = new Set<Declaration>();

  constructor(
    readonly symbols: Symbols,
    readonly isStrict: boolean,
  ) {}

  /** Records the import that a name such as `t.int` or `Field` needs, and returns the name to write. */
  use(name: string): string {
    this.imports.add(name.split('.')[0]!);
    return this.symbols.ofImport(name);
  }

  /** `isConfigured` says that the enclosing class sets `strict`, so that each scalar need not. */
  expression(type: TypeNode, isConfigured: boolean): Layout {
    const print = (inner: TypeNode): Layout => this.expression(inner, isConfigured);
    switch (type.kind) {
      case 'unknown':
        return call(this.use('t.unknown'));
      case 'never':
        return call(this.use('never'));
      case 'scalar':
        return this.#scalar(type, isConfigured);
      case 'literal':
        return type.values.length === 1 && type.values[0] === null
          ? call(this.use('t.null'))
          : call(this.use('t.literal'), ...type.values.map(jsonLiteral));
      case 'nullable':
      case 'json':
        return call(this.use(`t.${type.kind}`), print(type.inner));
      case 'array':
        return call(this.use('t.array'), print(type.items), optionsLiteral(printConstraints(type.constraints)));
      case 'tuple': {
        const items = type.items.map((item, index) =>
          index < type.requiredCount ? print(item) : this.optional(item, isConfigured),
        );
        return call(
          this.use('t.tuple'),
          list(items),
          optionsLiteral({ rest: type.rest && print(type.rest), ...printConstraints(type.constraints) }),
        );
      }
      case 'record':
        return call(
          this.use('t.record'),
          print(type.keys),
          print(type.values),
          optionsLiteral(printConstraints(type.constraints)),
        );
      case 'object': {
        const fields = type.fields.map(({ key, type: field, isRequired }) => {
          const printed = isRequired ? print(field) : this.optional(field, isConfigured);
          // `__proto__` can be the alias of a field, but not its name.
          return key === '__proto__'
            ? (['alias of __proto__', list([printed, jsonLiteral({ alias: key })])] as const)
            : ([key, printed] as const);
        });
        return call(this.use('t.object'), objectLiteral(fields), optionsLiteral(this.extraOptions(type, isConfigured)));
      }
      case 'union':
        return this.#union(type, isConfigured);
      case 'keywords':
        return call(this.use('withKeywords'), print(type.inner), this.keywords(type.keywords));
      case 'reference':
        return this.symbols.of(printedTarget(type.target));
    }
  }

  optional(type: TypeNode, isConfigured: boolean): Layout {
    if (type.kind === 'nullable') return call(this.use('t.nullish'), this.expression(type.inner, isConfigured));
    return call(this.use('t.optional'), this.expression(type, isConfigured));
  }

  extraOptions({ extra, extraValues }: ObjectShape, isConfigured: boolean): Record<string, Layout | undefined> {
    return {
      extra: extra === 'ignore' ? undefined : quote(extra),
      extraValues: extraValues && this.expression(extraValues, isConfigured),
    };
  }

  /** The function that `withKeywords` and `Keywords` take. */
  keywords(sets: readonly KeywordSet[]): Layout {
    const printSet = (entries: KeywordSet): Layout =>
      objectLiteral(entries.map(([name, value]) => [name, printArgument(value)]));
    const printArgument = (argument: Argument): Layout => {
      if ('type' in argument) return this.expression(argument.type, false);
      if ('json' in argument) return jsonLiteral(argument.json);
      return 'list' in argument ? list(argument.list.map(printArgument)) : printSet(argument.entries);
    };
    // Sets can share one object unless they repeat a keyword, or a modifier could attach to the wrong `if` or `contains`.
    const merged = sets.flat();
    if (new Set(merged.map(([name]) => name)).size === merged.length) return ['() => (', printSet(merged), ')'];
    // Without the return type, TypeScript gives each set the keys of the others as `undefined`, and then rejects them.
    return [`(): ${this.use('SchemaKeywords')}[] => `, list(sets.map(printSet))];
  }

  /** The TypeScript type, as the members of a union. */
  annotation(type: TypeNode): string[] {
    const nested = (inner: TypeNode): string => this.annotation(inner).join(' | ');
    const arrayOf = (inner: TypeNode): string =>
      this.annotation(inner).length > 1 ? `(${nested(inner)})[]` : `${nested(inner)}[]`;
    switch (type.kind) {
      case 'unknown':
      case 'never':
        return [type.kind];
      case 'object':
        return ['unknown'];
      case 'scalar':
        return IMPORTED_TYPES.includes(type.valueType) ? [this.use(type.valueType)] : type.valueType.split(' | ');
      case 'literal':
        return type.values.map((value) => flat(jsonLiteral(value)));
      case 'nullable':
        return [...new Set([...this.annotation(type.inner), 'null'])];
      case 'json':
      case 'keywords':
        return this.annotation(type.inner);
      case 'array':
        return [arrayOf(type.items)];
      case 'tuple': {
        const items = type.items.map((item, index) =>
          index < type.requiredCount ? nested(item) : `${nested(item)} | undefined`,
        );
        return [`[${[...items, ...(type.rest ? [`...${arrayOf(type.rest)}`] : [])].join(', ')}]`];
      }
      case 'record': {
        const [keys, values] = [nested(type.keys), nested(type.values)];
        // A type alias can refer to itself through an index signature or a mapped type, but not through `Record`.
        if (this.#refersAhead(type.values))
          return [keys === 'string' ? `{ [key: string]: ${values} }` : `{ [key in ${keys}]?: ${values} }`];
        return [keys === 'string' ? `Record<string, ${values}>` : `Partial<Record<${keys}, ${values}>>`];
      }
      case 'union':
        return [...new Set(type.members.flatMap((member) => this.annotation(member)))];
      case 'reference':
        return [this.symbols.of(printedTarget(type.target))];
    }
  }

  #refersAhead(type: TypeNode): boolean {
    if (type.kind === 'reference') return printedTarget(type.target).kind === 'alias' && !this.defined.has(type.target);
    if (type.kind === 'union') return type.members.some((member) => this.#refersAhead(member));
    return 'inner' in type && this.#refersAhead(type.inner);
  }

  #scalar({ builder, argument, constraints }: ScalarNode, isConfigured: boolean): Layout {
    const strict = this.isStrict && !isConfigured && CONVERTING.includes(builder) ? 'true' : undefined;
    return call(
      this.use(builder),
      argument && quote(argument),
      optionsLiteral({ ...printConstraints(constraints), strict }),
    );
  }

  #union({ members: types, selector, isExclusive }: UnionNode, isConfigured: boolean): Layout {
    const members = types.map((member) => this.expression(member, isConfigured));
    if (selector === undefined) return call(this.use(isExclusive ? 'oneOf' : 't.union'), list(members));
    const { key, tags } = selector;
    if (tags !== undefined) {
      const tagged = tags.flatMap((own, index) => own.map((tag) => call('t.tag', quote(tag), members[index])));
      const discriminator = call(this.use('tagAt'), quote(key));
      return call(this.use('t.union'), list(tagged), optionsLiteral({ discriminator }));
    }
    // The members are disjoint, so a plain union is right if their properties for the key have different names.
    const classes = types.flatMap((member) => alternativesOf(member).map(classAt));
    const [property, ...others] = new Set(classes.map((model) => this.symbols.property(model!, key)));
    const discriminator = others.length === 0 ? quote(property!) : undefined;
    return call(this.use('t.union'), list(members), optionsLiteral({ discriminator }));
  }
}

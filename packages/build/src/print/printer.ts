// Writes a shape as the `t.*` expression that a user would write for it.
import { Unreadable } from '../base/errors';
import type { Located } from '../classes/detection';
import type { BuilderEntry } from '../source/library';
import type { Names } from '../source/names';
import type { Declaration } from '../source/scope';
import { findDiscriminator } from '../types/operators';
import {
  type AliasShape,
  checkDepth,
  type DerivedShape,
  type EnumShape,
  type LiteralShape,
  membersOf,
  type ModelShape,
  type ObjectShape,
  optional,
  resolved,
  type Shape,
  type ValueShape,
} from '../types/shape';
import { type Identifiers, printList, printLiteral, printMembers, printObject, printOptions, quote } from './code';
import { referenceTo } from './references';

/** The ways in which the code of the build step and that of `modelith expand` differ. */
export interface Dialect {
  readonly identifiers: Identifiers;
  /** Whether the code is the user's to keep. The compiler then compares it with the annotations, by enum and brand. */
  readonly isSource: boolean;
  /** Returns the code for an export of a module, and notes that it must be imported. */
  imported(specifier: string, name: string): string;
  /** A TypeScript type that fits any `t.*` value, or `undefined` if the code must be JavaScript. */
  anyType(): string | undefined;
}

/** Whether a class has nothing that could make it a model or give it a schema. */
const isPlainClass = ({ node, scope }: ModelShape['declaration']): boolean =>
  !scope.file.isDeclarationFile &&
  node.superClass === null &&
  node.decorators.length === 0 &&
  !node.body.body.some((member) => 'computed' in member && member.computed && member.static);

const isString = (shape: Shape): boolean => shape.kind === 'builder' && shape.name === 'string';

/** Prints the types of one class. */
export class TypePrinter {
  /** The constants that the printed types use, each after those that it needs. */
  readonly constants: string[] = [];
  readonly #printed = new Map<Shape, string>();
  /** The shapes that are being printed. One gets a name when it turns out to contain itself. */
  readonly #pending = new Map<Shape, string | undefined>();

  constructor(
    private readonly names: Names,
    private readonly dialect: Dialect,
    private readonly owner: Located,
  ) {}

  print(shape: Shape): string {
    const known = this.#printed.get(shape);
    if (known !== undefined) return known;
    if (this.#pending.has(shape)) {
      const name = this.#pending.get(shape) ?? this.#nameFor(shape);
      this.#pending.set(shape, name);
      return this.#lazy(name);
    }
    checkDepth(this.#pending.size);
    this.#pending.set(shape, undefined);
    try {
      let code = this.#printNew(shape);
      const recursiveName = this.#pending.get(shape);
      const isNamed = shape.kind === 'variable' || (shape.kind === 'alias' && shape.target().kind === 'object');
      if (recursiveName !== undefined || isNamed) {
        const name = recursiveName ?? this.#nameFor(shape);
        // The compiler cannot infer the type of a constant that refers to itself.
        const annotation = recursiveName && this.dialect.anyType();
        this.constants.push(`const ${name}${annotation ? `: ${annotation}` : ''} = ${code};`);
        code = name;
      }
      this.#printed.set(shape, code);
      return code;
    } finally {
      this.#pending.delete(shape);
    }
  }

  #nameFor(shape: Shape): string {
    return this.dialect.identifiers.create(
      `${shape.kind === 'alias' || shape.kind === 'variable' ? shape.name : 'Nested'}Type`,
    );
  }

  #call(name: string, ...given: (string | undefined)[]): string {
    return this.#callOf('modelith/t', name, ...given);
  }

  #callOf(entry: BuilderEntry | 'modelith', name: string, ...given: (string | undefined)[]): string {
    return `${this.dialect.imported(entry, name)}(${given.filter((code) => code !== undefined).join(', ')})`;
  }

  #lazy(code: string): string {
    return this.#call('lazy', `() => ${code}`);
  }

  #printNew(shape: Shape): string {
    switch (shape.kind) {
      case 'builder':
        return this.#callOf(shape.entry, shape.name, ...shape.parts.map((part) => this.print(part)), shape.options);
      case 'alias':
        return this.#printAlias(shape);
      case 'enum':
        return this.#printEnum(shape);
      case 'object':
        return this.#printObject(shape);
      case 'tuple': {
        const items = printList(shape.items.map((item) => this.print(item)));
        return this.#call('tuple', items, printOptions({ rest: shape.rest && this.print(shape.rest) }));
      }
      case 'variable': {
        const { bound, default: fallback } = shape.options();
        const options = { bound: bound && this.print(bound), default: fallback && this.print(fallback) };
        return this.#call('typeVar', quote(shape.name), printOptions(options));
      }
      case 'derived': {
        // To the compiler, `Partial<User>` has the methods of `User`, which the derived model lacks.
        const code = this.#lazy(this.#printClass(shape));
        return this.dialect.isSource ? `(${code} as ${this.dialect.anyType()})` : code;
      }
      case 'model':
      case 'value': {
        const code = this.#printClass(shape);
        const isName = shape.kind === 'value' || shape.typeArguments.length === 0;
        return isName && this.#isDefinedEarlier(shape.declaration) ? code : this.#lazy(code);
      }
      default:
        return this.#printUnion(membersOf(shape));
    }
  }

  #printAlias({ target, brand }: AliasShape): string {
    // This rejects `type A = A`, which would otherwise print as a reference to itself.
    resolved(target());
    const code = this.print(target());
    return brand !== undefined && this.dialect.isSource ? `${code}.brand<${printLiteral(brand)}>()` : code;
  }

  #printEnum({ declaration, members }: EnumShape): string {
    if (this.dialect.isSource && !declaration.node.const) return this.#call('enum', this.#printReference(declaration));
    return this.#call('enum', printList(members.map((member) => this.#printValue(member))));
  }

  #printValue({ value, member }: LiteralShape): string {
    return member && this.dialect.isSource ? this.#printReference(member.owner, [member.name]) : printLiteral(value);
  }

  #printUnion(members: readonly Shape[]): string {
    const has = (kind: Shape['kind']): boolean => members.some((member) => member.kind === kind);
    const present = members.filter(({ kind }) => kind !== 'null' && kind !== 'undefined');
    if (present.length === 0) {
      if (!has('null')) throw new Unreadable('the type has no values');
      return has('undefined') ? this.#call('optional', this.#call('null')) : this.#call('null');
    }
    const literals = present.filter((member) => member.kind === 'literal');
    const values = [...new Set(literals.map((member) => this.#printValue(member)))];
    const isBoolean = values.toSorted().join() === 'false,true';
    const printLiterals = (): string => (isBoolean ? this.#call('boolean') : this.#call('literal', ...values));
    const choices = [
      ...new Set(present.map((member) => (member.kind === 'literal' ? printLiterals() : this.print(member)))),
    ];
    const discriminator = choices.length > 1 ? findDiscriminator(present) : undefined;
    const options = printOptions({ discriminator: discriminator && quote(discriminator) });
    const code = choices.length === 1 ? choices[0]! : this.#call('union', printList(choices), options);
    if (has('undefined')) return this.#call(has('null') ? 'nullish' : 'optional', code);
    return has('null') ? this.#call('nullable', code) : code;
  }

  #printObject({ properties, index }: ObjectShape): string {
    if (properties.size === 0) {
      if (index === undefined) throw new Unreadable('an object type without properties would drop all data');
      return this.#call('record', this.print(index.key), this.print(index.value));
    }
    if (index !== undefined && !membersOf(index.key).some((key) => isString(resolved(key))))
      throw new Unreadable('an index signature beside properties is read only for keys of type string');
    const fields = [...properties].map(([name, { type, isOptional, description }]) => {
      // A property such as `id?: never` tells the members of a union apart. Ignoring it would drop the key's value.
      const isForbidden = isOptional && membersOf(type()).every(({ kind }) => kind === 'undefined');
      const code = isForbidden
        ? this.#call('optional', this.#callOf('modelith/keywords', 'never'))
        : this.print(optional(type(), isOptional));
      return [
        name,
        description ? printList([code, printOptions({ description: quote(description) })!]) : code,
      ] as const;
    });
    const options = index && printOptions({ extra: quote('allow'), extraValues: this.print(index.value) });
    return this.#call('object', printObject(fields), options);
  }

  /** Prints the class or the constant itself, which must be defined when the code runs. */
  #printClass(shape: ModelShape | DerivedShape | ValueShape): string {
    if (shape.kind === 'value') return this.#printReference(shape.declaration, shape.members);
    if (shape.kind === 'derived') {
      const keys = shape.factory === 'partial' ? undefined : printList(shape.keys.map(quote));
      return this.#callOf('modelith', shape.factory, this.#printClass(shape.source), keys);
    }
    const { declaration, typeArguments } = shape;
    if (isPlainClass(declaration))
      throw declaration.scope.unreadable(declaration.node, `the class ${declaration.name} is not a model`);
    const origin = this.#printReference(declaration);
    if (typeArguments.length === 0) return origin;
    const typed = this.dialect.isSource ? `${origin}<${typeArguments.map(() => 'any').join(', ')}>` : origin;
    return this.#callOf('modelith', 'parametrize', typed, ...typeArguments.map((type) => this.print(type)));
  }

  #printReference(declaration: Declaration, members: readonly string[] = []): string {
    const { specifier, path } = referenceTo(this.names, declaration, this.owner.scope);
    const [first, ...rest] = path;
    return (
      (specifier === undefined ? first : this.dialect.imported(specifier, first)) + printMembers([...rest, ...members])
    );
  }

  /** Whether a declaration has certainly run before the class. An import may not have, if it is part of a cycle. */
  #isDefinedEarlier({ node, scope }: Declaration): boolean {
    return scope.file === this.owner.scope.file && node.end <= this.owner.node.start;
  }
}

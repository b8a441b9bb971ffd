// How class-validator's decorators correspond to types. `modelith migrate` reads these tables from decorators to types,
// and `modelith/compat/class-validator` reads them in the other direction.
import { FORMAT_RULES, type FormatUse } from './class-validator-formats';

/** The static property that `@Migrated()` gives a class. `ModelithModule` leaves such a class to the application's pipes. */
export const MIGRATED: unique symbol = Symbol.for('modelith.migrated');

/** What a decorator requires of a value, in terms of a core schema. */
export interface TypeRule {
  /** The `type` of the schema. */
  readonly kind: 'string' | 'int' | 'number' | 'boolean' | 'datetime' | 'array' | 'record' | 'enum';
  /** The option of the schema that each of the decorator's arguments becomes. */
  readonly parameters?: readonly string[];
  /** An option that the decorator always sets. */
  readonly option?: readonly [name: string, value: number | boolean];
}

/** The order of the rows is the order in which a type implies its rules. */
export const TYPE_RULES: Readonly<Record<string, TypeRule>> = {
  IsString: { kind: 'string' },
  IsInt: { kind: 'int' },
  IsNumber: { kind: 'number' },
  IsBoolean: { kind: 'boolean' },
  IsDate: { kind: 'datetime' },
  IsArray: { kind: 'array' },
  IsObject: { kind: 'record' },
  IsEnum: { kind: 'enum', parameters: ['values'] },
  IsIn: { kind: 'enum', parameters: ['values'] },
  IsNotEmpty: { kind: 'string', option: ['minLength', 1] },
  MinLength: { kind: 'string', parameters: ['minLength'] },
  MaxLength: { kind: 'string', parameters: ['maxLength'] },
  Length: { kind: 'string', parameters: ['minLength', 'maxLength'] },
  Matches: { kind: 'string', parameters: ['pattern'] },
  IsPositive: { kind: 'number', option: ['gt', 0] },
  IsNegative: { kind: 'number', option: ['lt', 0] },
  Min: { kind: 'number', parameters: ['ge'] },
  Max: { kind: 'number', parameters: ['le'] },
  ArrayNotEmpty: { kind: 'array', option: ['minLength', 1] },
  ArrayMinSize: { kind: 'array', parameters: ['minLength'] },
  ArrayMaxSize: { kind: 'array', parameters: ['maxLength'] },
};

/** The part of a type that class-validator has decorators for. */
export interface TypeOutline {
  /** A `TypeRule` kind, `'model'`, or `'each'` for a value or a collection of values. Any other kind has no rules. */
  readonly kind: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly format?: FormatUse | undefined;
  readonly items?: TypeOutline | undefined;
}

/** One use of a decorator. */
export interface RuleName {
  readonly name: string;
  readonly each: boolean;
}

function impliedNames({ kind, options, format }: TypeOutline): string[] {
  if (kind === 'model') return ['ValidateNested'];
  const names: string[] = [];
  const stated = new Set<string>();
  for (const [name, rule] of Object.entries(TYPE_RULES)) {
    const key = rule.option?.[0] ?? rule.parameters?.[0];
    if (key === undefined) {
      if (rule.kind !== kind) continue;
      const ofFormat = format && Object.keys(FORMAT_RULES).find((other) => FORMAT_RULES[other]![0] === format.name);
      names.push(ofFormat ?? name);
    } else if (rule.kind === (kind === 'int' ? 'number' : kind) && options[key] !== undefined && !stated.has(key)) {
      if (rule.option !== undefined && rule.option[1] !== options[key]) continue;
      stated.add(key);
      names.push(name);
    }
  }
  return names;
}

/** The decorators that a type stands for unless it names others, from top to bottom. */
export const impliedRules = (outline: TypeOutline): RuleName[] => [
  ...impliedNames(outline).map((name) => ({ name, each: false })),
  ...(outline.items === undefined ? [] : impliedNames(outline.items).map((name) => ({ name, each: true }))),
];

// Builds the arguments of `withKeywords` for the rules that no type builder can express.
import { JSON_TYPES, type SchemaNode } from '../source/schema-node';
import type { Conjunction } from './conjunction';
import type { Context, Usage } from './context';
import type { Evaluator } from './evaluated';
import { type Argument, type KeywordSet, type TypeNode, UNKNOWN } from './type-node';

/** Drops the keywords whose value is `undefined`. */
export const keywordSet = (keywords: Readonly<Record<string, Argument | undefined>>): KeywordSet =>
  Object.entries(keywords).filter((entry): entry is [string, Argument] => entry[1] !== undefined);

export const json = (value: unknown): Argument | undefined => (value === undefined ? undefined : { json: value });

export const nonEmpty = (values: readonly unknown[]): Argument | undefined =>
  values.length === 0 ? undefined : { json: values };

const typeList = (types: readonly TypeNode[]): Argument | undefined =>
  types.length === 0 ? undefined : { list: types.map((type) => ({ type })) };

/** Converts the subschemas of keywords at one place. */
export class SubschemaConverter {
  constructor(
    private readonly usage: Usage,
    private readonly context: Context,
  ) {}

  /** A subschema for the same value, whose type is already known. */
  same(node: SchemaNode): TypeNode {
    return this.context.convert([node], { ...this.usage, name: `${this.usage.name} Rule`, isInKeyword: true });
  }

  /** A subschema for a property, a key or an item. */
  child(node: SchemaNode, within: Usage['within'] = JSON_TYPES): TypeNode {
    return this.context.convert([node], { name: `${this.usage.name} Rule`, within, isInKeyword: true });
  }

  /** Like `child`, but writes the schema `false` as `false`. */
  childOrFalse(node: SchemaNode): Argument {
    const type = this.child(node);
    return type.kind === 'never' ? { json: false } : { type };
  }

  conditions({ when, unless, withKeys }: Evaluator): Record<string, Argument | undefined> {
    const fields = withKeys.map((key) => ({ key, type: UNKNOWN, isRequired: true, schemas: [], unsupported: [] }));
    const hasKeys: TypeNode[] =
      fields.length === 0 ? [] : [{ kind: 'object', fields, extra: 'ignore', extraValues: undefined }];
    return {
      when: typeList([...when.map((node) => this.same(node)), ...hasKeys]),
      unless: typeList(unless.map((node) => this.same(node))),
    };
  }
}

/** The keywords that apply to a value of any type: `not`, `if`, and the choices that did not become a union. */
export function generalKeywords({ parts, choices }: Conjunction, usage: Usage, context: Context): KeywordSet[] {
  const subschemas = new SubschemaConverter(usage, context);
  const argument = (node: SchemaNode | undefined): Argument | undefined => node && { type: subschemas.same(node) };
  const conditions = parts.map(({ keywords }) => {
    const isConditional = keywords.if !== undefined && (keywords.then ?? keywords.else) !== undefined;
    const excluded = keywords.not && subschemas.same(keywords.not);
    return keywordSet({
      not: excluded === undefined || excluded.kind === 'never' ? undefined : { type: excluded },
      ...(isConditional && { if: argument(keywords.if), then: argument(keywords.then), else: argument(keywords.else) }),
    });
  });
  const alternatives = choices.map(({ keyword, members }) =>
    keywordSet({
      [keyword]: typeList(members.map((member) => subschemas.same(member))) ?? { list: [{ type: { kind: 'never' } }] },
    }),
  );
  return [...conditions, ...alternatives].filter((set) => set.length > 0);
}

/** An expected failure: codes with their locations, as `errorsOf` writes them. */
export class Refusal {
  constructor(readonly errors: string[]) {}
}
export const fails = (...errors: string[]) => new Refusal(errors);

/** An input that only JSON text can give. */
export class JsonText {
  constructor(readonly text: string) {}
}
export const json = (text: string) => new JsonText(text);

/** An input with its outcomes. Each that is left out is the same as the one before it. */
export type Row = [input: unknown, lax: unknown, strict?: unknown, strictFromJson?: unknown];

export interface Table {
  schema: { type: string; [option: string]: unknown };
  config?: object;
  rows: Row[];
  /** The type does not accept its own JSON dump, or does not get the same value from it. */
  oneWay?: boolean;
}

export const int = { type: 'int' } as const;
export const string = { type: 'string' } as const;
export const literal = (...values) => ({ type: 'literal', values }) as const;

/** An object schema. A field is a schema, or `{ schema, ...options }`. */
export const object = (fields: object, more: object = {}) => ({
  type: 'object' as const,
  fields: Object.fromEntries(
    Object.entries(fields).map(([name, field]) => [name, 'type' in field ? { schema: field } : field]),
  ),
  ...more,
});

export const model = (modelClass, fields: object, more: object = {}) => ({
  ...object(fields, more),
  type: 'model' as const,
  class: modelClass,
});

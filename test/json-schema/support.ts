import { openapiV3 } from '@apidevtools/openapi-schemas';
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { type JsonSchemaOptions, TypeAdapter, type TypeLike } from 'modelith';

export const OUTPUT = { mode: 'serialization' } as const;

/* eslint-disable @typescript-eslint/no-explicit-any -- tests reach into schemas freely */
export const schemaOf = (type: TypeLike, options?: JsonSchemaOptions): any => new TypeAdapter(type).jsonSchema(options);

export const ref = (name: string) => ({ $ref: `#/$defs/${name}` });

export const usageError = (code: string, text = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

/** The warnings that `run` shows. */
export function warningsOf(run: () => unknown): string[] {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  try {
    run();
    return warn.mock.calls.map(([message]) => message);
  } finally {
    warn.mockRestore();
  }
}

const options = { strict: false, logger: false, ownProperties: true, code: { optimize: false } } as const;
const [draft2020, draft07, draft04] = [Ajv2020, Ajv, Ajv04].map((Dialect) => addFormats(new Dialect(options)));
draft04!.addSchema(openapiV3 as object, 'openapi');

/** Checks a schema against its dialect's meta-schema, and returns its Ajv validator. */
export function compile(schema: any, target = 'draft-2020-12'): (data: unknown) => boolean {
  if (target === 'openapi-3.0') {
    const { $defs, ...root } = schema;
    const components = { schemas: { ...$defs, root } };
    draft04!.validate('openapi', { openapi: '3.0.3', info: { title: '', version: '' }, paths: {}, components });
    expect(draft04!.errors).toBeNull();
  }
  const ajv = (target === 'openapi-3.0' ? draft04 : target === 'draft-07' ? draft07 : draft2020)!;
  ajv.validateSchema(schema, true);
  return ajv.compile(schema);
}

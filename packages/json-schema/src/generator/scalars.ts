/* eslint-disable @typescript-eslint/no-unused-vars -- every method declares its schema so that overrides can use it */
import { getOwn, type JsonSchema, type SchemaOf, statelessPattern } from '#core';
import { FieldGeneration } from './fields';
import { boundKeywords, choiceKeywords, compact } from '../keywords';
import { portablePattern } from '../patterns';

/** The base class of `GenerateJsonSchema` that handles scalar types, with one method for each kind of core schema. */
export abstract class ScalarGeneration extends FieldGeneration {
  anySchema(schema: SchemaOf<'any'>): JsonSchema {
    return {};
  }

  nullSchema(schema: SchemaOf<'null'>): JsonSchema {
    return { type: 'null' };
  }

  booleanSchema(schema: SchemaOf<'boolean'>): JsonSchema {
    return { type: 'boolean' };
  }

  intSchema(schema: SchemaOf<'int'>): JsonSchema {
    return { type: 'integer', ...boundKeywords(schema) };
  }

  bigintSchema(schema: SchemaOf<'bigint'>): JsonSchema {
    if (schema.json === 'string') return { type: 'string', pattern: '^-?\\d+$' };
    return { type: 'integer', ...boundKeywords(schema) };
  }

  numberSchema(schema: SchemaOf<'number'>): JsonSchema {
    return { type: 'number', ...boundKeywords(schema) };
  }

  stringSchema(schema: SchemaOf<'string'>): JsonSchema {
    const { minLength, maxLength, toLower = this.config.strToLower, toUpper = this.config.strToUpper } = schema;
    // Validation tests the pattern before it changes the case, so a dumped value may no longer match.
    const applies = this.mode === 'validation' || !(toLower || toUpper);
    const userPatterns = applies ? [schema.pattern ?? [], schema.extraPatterns ?? []].flat() : [];
    const patterns = userPatterns.flatMap((userPattern) => {
      const portable = portablePattern(statelessPattern(userPattern), userPattern);
      if (portable !== undefined) return portable;
      this.emitWarning(
        'skipped-pattern',
        `${String(userPattern)} is left out: a JSON Schema pattern has no flags, and is read in Unicode mode.`,
      );
      return [];
    });
    const [pattern, ...others] = new Set(patterns);
    const allOf = others.length > 0 ? others.map((other) => ({ pattern: other })) : undefined;
    return { type: 'string', minLength, maxLength, pattern, allOf };
  }

  literalSchema({ values }: SchemaOf<'literal'>): JsonSchema {
    return choiceKeywords(
      [...new Set(values.map((value) => (typeof value === 'bigint' ? Number(value) : value)))],
      false,
    );
  }

  enumSchema({ name, values, descriptions }: SchemaOf<'enum'>): JsonSchema {
    const members = [...new Set(values)];
    // The `enum` keyword has no place for descriptions, so each member then gets a schema of its own.
    const describe = (value: string | number): JsonSchema =>
      compact({ ...choiceKeywords([value], false), description: getOwn(descriptions!, value) });
    const build = (): JsonSchema =>
      compact({ ...(descriptions ? { anyOf: members.map(describe) } : choiceKeywords(members, true)), title: name });
    return name === undefined ? build() : this.define(JSON.stringify([name, values, descriptions]), name, '', build);
  }

  datetimeSchema(schema: SchemaOf<'datetime'>): JsonSchema {
    return this.#dateOrTimestamp('date-time');
  }

  isoDateSchema(schema: SchemaOf<'iso-date'>): JsonSchema {
    return this.#dateOrTimestamp('date');
  }

  bytesSchema({ minLength, maxLength, encoding: own }: SchemaOf<'bytes'>): JsonSchema {
    const encoding = own ?? (this.mode === 'validation' ? this.config.valJsonBytes : this.config.serJsonBytes);
    const isBase64 = encoding?.startsWith('base64');
    // The type's limits count bytes, but `minLength` and `maxLength` count characters of the encoded text.
    const charactersPerByte = isBase64 ? 4 / 3 : encoding === 'hex' ? 2 : 1;
    return {
      type: 'string',
      format: isBase64 ? (own ?? 'base64url') : 'binary',
      minLength: minLength && Math.ceil(minLength * charactersPerByte),
      maxLength: maxLength && (isBase64 ? Math.ceil(maxLength / 3) * 4 : maxLength * charactersPerByte),
    };
  }

  complexSchema(schema: SchemaOf<'complex'>): JsonSchema {
    return { type: 'string' };
  }

  emailSchema({ maxLength }: SchemaOf<'email'>): JsonSchema {
    return { type: 'string', format: 'email', maxLength };
  }

  uuidSchema({ version }: SchemaOf<'uuid'>): JsonSchema {
    return { type: 'string', format: `uuid${version ?? ''}` };
  }

  urlSchema({ maxLength }: SchemaOf<'url'>): JsonSchema {
    return { type: 'string', format: 'uri', minLength: 1, maxLength };
  }

  multiHostUrlSchema({ maxLength }: SchemaOf<'multi-host-url'>): JsonSchema {
    return { type: 'string', format: 'multi-host-uri', minLength: 1, maxLength };
  }

  ipSchema({ version }: SchemaOf<'ip'>): JsonSchema {
    return { type: 'string', format: `ipv${version}` };
  }

  /** Dates are formatted strings, except in dumps where `serJsonTemporal` asks for numbers. */
  #dateOrTimestamp(format: string): JsonSchema {
    const isNumber = this.mode === 'serialization' && (this.config.serJsonTemporal ?? 'iso8601') !== 'iso8601';
    return isNumber ? { type: 'number' } : { type: 'string', format };
  }
}

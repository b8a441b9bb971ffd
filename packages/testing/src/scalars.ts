// Input for the types that contain no other type. It has the form that JSON would have, where there is one.
import * as fc from 'fast-check';
import { type Class, type CoreConfig, SchemaSerializer, SchemaValidator, type SchemaOf } from 'modelith/core';
import type { ScalarSchema } from '#shared';
import { ipv4, ipv6, textInFormat } from './formats';
import { dates, datetimes, type MomentLimits, nanosecondsOf } from './moments';
import { bigints, floats, integers, type Style } from './numbers';
import { patternSources } from './patterns';
import type { Source } from './retry';
import { email, fitLength, noun, textFor, url } from './words';

/** What a scalar's input depends on, beside its schema. */
export interface Surroundings {
  readonly style: Style;
  readonly config: CoreConfig;
  readonly fieldName: string | undefined;
}

function stringSources(schema: SchemaOf<'string'>, { style, config, fieldName }: Surroundings): Source[] {
  const { minLength = config.strMinLength ?? 0, maxLength = config.strMaxLength ?? Infinity } = schema;
  const patterns = [schema.pattern ?? [], schema.extraPatterns ?? []].flat();
  const extra = schema.metadata?.jsonSchemaExtra;
  const formatted: Source = () => textInFormat(typeof extra === 'object' ? extra.format : undefined);
  const readable: Source = () => textFor(fieldName).map((text) => fitLength(text, minLength, maxLength));
  const matching = patterns.flatMap((pattern) => patternSources(pattern, minLength, maxLength, style));
  // For validators of the user's that ask for something else than words, such as digits.
  const codes = [/^[a-z]+$/, /^[A-Z]+$/, /^\d+$/, /^[!-~]+$/].flatMap((pattern) =>
    patternSources(pattern, minLength, maxLength, 'wide').slice(0, 2),
  );
  const others = patterns.length > 0 ? matching : codes;
  if (style === 'readable') return [formatted, readable, ...others];
  const lengths = { minLength, maxLength: Math.max(minLength, Math.min(maxLength, minLength + 20)) };
  const anyText: Source = () => fc.oneof(fc.string(lengths), fc.string({ ...lengths, unit: 'binary' }));
  return patterns.length > 0 ? [formatted, ...matching, readable] : [formatted, anyText, readable, ...codes];
}

function momentLimitsOf(schema: SchemaOf<'datetime' | 'iso-date'>): MomentLimits[] {
  const reader = new SchemaValidator<Date>({ type: 'datetime' });
  const [gt, ge, lt, le] = [schema.gt, schema.ge, schema.lt, schema.le].map((bound) =>
    bound === undefined ? undefined : nanosecondsOf(reader.validate(bound).getTime()),
  );
  return [{ gt, ge, lt, le, past: schema.past, future: schema.future }];
}

function bytes(schema: SchemaOf<'bytes'>, { style, config }: Surroundings): fc.Arbitrary<unknown> {
  const { minLength = 0, maxLength = Infinity, encoding = config.valJsonBytes ?? 'utf8' } = schema;
  const writer = new SchemaSerializer({ type: 'bytes', encoding });
  const content =
    style === 'wide' && encoding !== 'utf8'
      ? fc.uint8Array({ minLength, maxLength: Math.max(minLength, Math.min(maxLength, minLength + 20)) })
      : textFor().map((text) => new TextEncoder().encode(fitLength(text, minLength, maxLength)));
  return content.map((value) => writer.dump(value, { mode: 'json' }));
}

/** The second source is for a small `maxLength`. */
function urlSources({ schemes = ['https'] }: SchemaOf<'url'>): Source[] {
  const scheme = fc.constantFrom(...(schemes.includes('https') ? ['https'] : schemes));
  return [url, fc.stringMatching(/^https:\/\/[a-z]\.test$/)].map(
    (urls) => () => fc.tuple(scheme, urls).map(([chosen, text]) => chosen + text.slice('https'.length)),
  );
}

/** A class may be abstract, or may need arguments that its constructor does not count. */
function construct(base: Class<unknown>): unknown {
  try {
    return Reflect.construct(base, []);
  } catch {
    return undefined;
  }
}

function instances({ class: base }: SchemaOf<'is-instance'>): fc.Arbitrary<unknown> | undefined {
  if (base === Date) return datetimes([], 'readable').map((text) => new Date(text));
  if (base === URL) return url.map((text) => new URL(text));
  return base.length === 0 ? fc.constant(base).map(construct) : undefined;
}

/** Ways to generate input for a schema without children, the most suitable first. */
export function scalarSources(schema: ScalarSchema, surroundings: Surroundings): Source[] {
  const { style, config, fieldName } = surroundings;
  const isReadable = style === 'readable';
  // Readable values are few, so a validator of the user's may accept only others.
  const inBothStyles = (generate: (style: Style) => fc.Arbitrary<unknown>): Source[] => [
    () => generate(style),
    () => generate(isReadable ? 'wide' : 'readable'),
  ];
  switch (schema.type) {
    case 'any':
      return [
        () => (isReadable ? textFor(fieldName) : fc.json({ maxDepth: 2 }).map((text): unknown => JSON.parse(text))),
      ];
    case 'null':
      return [() => fc.constant(null)];
    case 'boolean':
      return [() => fc.boolean()];
    case 'int':
      return inBothStyles((tried) => integers(schema, tried));
    case 'number':
      return [...inBothStyles((tried) => floats(schema, tried)), () => integers(schema, 'readable')];
    case 'bigint':
      return inBothStyles((tried) =>
        bigints([schema], tried).map((value) => ((schema.strict ?? config.strict) ? value : String(value))),
      );
    case 'string':
      return stringSources(schema, surroundings);
    case 'literal':
    case 'enum':
      return [() => fc.constantFrom<unknown[]>(...schema.values)];
    case 'datetime':
      return inBothStyles((tried) => datetimes(momentLimitsOf(schema), tried));
    case 'iso-date':
      return inBothStyles((tried) => dates(momentLimitsOf(schema), tried));
    case 'bytes':
      return [() => bytes(schema, surroundings)];
    case 'complex':
      return [() => fc.tuple(fc.nat(99), fc.nat(99)).map(([real, imaginary]) => `${real}+${imaginary}j`)];
    case 'email':
      return [() => (isReadable ? email : fc.emailAddress()), () => fc.stringMatching(/^[a-z]{1,3}@[a-z]\.[a-z]{2}$/)];
    case 'uuid':
      return [() => fc.uuid({ version: schema.version ?? 4 })];
    case 'url':
    case 'multi-host-url':
      return urlSources(schema);
    case 'ip':
      return [() => (schema.version === 4 ? (isReadable ? ipv4 : fc.ipV4()) : isReadable ? ipv6 : fc.ipV6())];
    case 'is-instance':
      return [() => instances(schema)];
    case 'is-subclass':
      return [() => fc.constant(schema.class)];
    case 'callable':
      return [() => noun.map((result) => () => result)];
  }
}

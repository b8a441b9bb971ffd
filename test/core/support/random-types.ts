import { aliasChoices, aliasPath, Complex, CustomError, Secret, ValueError } from 'modelith/core';
import { CLASS_SCHEMA, GUARD_FIELDS, OUTLINE } from '#core';

/** Whether models may move their fields to drop the absent ones, and the instances that were not made that way. */
export const moving = { isOn: true, constructed: new WeakSet<object>() };

/** A seeded source of choices (mulberry32). */
export class Random {
  constructor(private seed: number) {}

  below(limit: number): number {
    this.seed = (this.seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.seed ^ (this.seed >>> 15), 1 | this.seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  }

  oneIn = (odds: number) => this.below(odds) === 0;
  pick = <Item>(items: readonly Item[]) => items[this.below(items.length)]!;
  some = <Item>(most: number, make: (index: number) => Item) =>
    Array.from({ length: this.below(most + 1) }, (_, index) => make(index));

  /** Each option, now and then, with one of its values. */
  options(choices: Record<string, unknown[]>, odds = 5) {
    const chosen = Object.entries(choices).filter(() => this.oneIn(odds));
    return Object.fromEntries(chosen.map(([name, values]) => [name, this.pick(values)]));
  }
}

/** What users' functions were called with, in order. */
export const calls: unknown[] = [];

// prettier-ignore
export const JUNK = [
  undefined, null, true, false, 0, -0, 1, -1, 1.5, 2 ** 53, 1e21, NaN, -Infinity, 1n, 2n ** 70n, '', '0', '1', 'a', ' A ',
  'true', '😀', '\ud800', '"\\\n', '2026-01-02', [], [1], [undefined], {}, { a: 1 }, { kind: 'x' }, new Date(0),
  new Date(NaN), new Set([1]), new Map([['a', 1]]), new Uint8Array([97]), new Uint8Array([255]), new Secret('s'),
];
export const NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'constructor', '0', 'q"\\\n${x}'];
const ALIASES = ['x', 'y', 'z', 'w', 'a', 'b', "it's", '__proto__', '7'];

const numbers = { gt: [-1, 0], ge: [0], lt: [4], le: [3], strict: [true] };
const strict = { strict: [true] };
const sized = { minLength: [1, 2], maxLength: [2, 3], failFast: [true], ...strict };
const words = [...'abcdefghij'];

// prettier-ignore
export const SCALARS: [schema: object, options: Record<string, unknown[]>, samples: unknown[]][] = [
  [{ type: 'any' }, {}, JUNK],
  [{ type: 'null' }, {}, [null]],
  [{ type: 'boolean' }, strict, [true, false, true, 'no']],
  [{ type: 'int' }, { ...numbers, multipleOf: [2] }, [2, 2, 0, -0, 3, 4, '2']],
  [{ type: 'int' }, {}, [1, -0, 7, '8']],
  [{ type: 'bigint' }, numbers, [2n, 1, 2n ** 64n]],
  [{ type: 'number' }, { ...numbers, multipleOf: [0.5], allowInfNan: [true] }, [1.5, 2, -0, 3, 4, '0.5', Infinity]],
  [{ type: 'string' }, {}, ['', 'ab', '"\n', '1']],
  [{ type: 'string' }, { minLength: [1, 2], maxLength: [2], pattern: [/b/g, '^a'], stripWhitespace: [true], toUpper: [true] }, ['ab', 'ab', 'abc', ' ab', '😀', '😀b']],
  [{ type: 'literal', values: ['a', '"\\${b}`'] }, {}, ['a', '"\\${b}`']],
  [{ type: 'literal', values: [0, 1, true] }, {}, [0, -0, 1, true]],
  [{ type: 'literal', values: [1n, null, '1'] }, {}, [1n, 1, null, '1']],
  [{ type: 'enum', values: words }, {}, words],
  [{ type: 'enum', values: [0, 1, 2.5] }, strict, [0, 1, 2.5, '1']],
  [{ type: 'datetime' }, { gt: ['1999-01-01'], ...strict }, [new Date(1e12), '2026-01-02T03:04:05.6+01:00', 1e9]],
  [{ type: 'iso-date' }, strict, ['2026-01-02', '2026-01-02T00:00']],
  [{ type: 'bytes' }, { maxLength: [1] }, ['61', new Uint8Array([97])]],
  [{ type: 'complex' }, {}, ['1+2j', new Complex(1)]],
  [{ type: 'email' }, { maxLength: [6] }, ['a@b.co', 'ab@c.de', 'A@B.CO']],
  [{ type: 'uuid' }, { version: [4] }, ['123e4567-e89b-42d3-a456-426614174000', '123E4567E89B12D3A456426614174000']],
  [{ type: 'url' }, {}, ['https://example.com']],
  [{ type: 'ip', version: 6 }, {}, ['0::1']],
];

// prettier-ignore
export const CONFIG = {
  strict: [true], extra: ['allow', 'forbid', 'forbid'], validateDefault: [true], validateByName: [true],
  serializeByAlias: [true], locByAlias: [false], strToLower: [true], coerceNumbersToStr: [true], fromAttributes: [true],
  serJsonTemporal: ['seconds'], serJsonInfNan: ['strings'], serJsonBytes: ['hex'], revalidateInstances: ['always'],
};

/** JSON for any input, however strange. */
export const toJson = (value: unknown) =>
  JSON.stringify(value, (_, item) =>
    typeof item === 'bigint' ? `#${item}#` : item instanceof Set ? [...item] : item,
  )?.replace(/"#(\d+)#"/g, '$1') ?? '';

/** Generates a random core schema and a generator of inputs, most of which it accepts. */
export function randomType(random: Random, depth: number, kind?: string) {
  const child = () => randomType(random, depth - 1);
  const typed = (schema, sample: () => unknown) => ({
    schema,
    sample: () => (random.oneIn(16) ? random.pick(JUNK) : sample()),
  });
  const around = (type: string, more: object = {}, convert = (value: unknown) => value) => {
    const inner = child();
    return typed({ type, schema: inner.schema, ...more }, () => convert(inner.sample()));
  };

  function validator(name: string) {
    const refuses = random.pick([0, 1, 'ab', null, 'nothing']);
    return (value, info) => {
      calls.push([name, typeof value, info.fieldName, info.mode, Object.keys(info.data)]);
      if (value === refuses) throw value === 1 ? new CustomError('one', 'Not {n}', { n: 1 }) : new ValueError('no');
      return value;
    };
  }

  function serializer() {
    const whenUsed = random.pick(['always', 'json', 'unless-none']);
    const mode = random.pick(['plain', 'wrap']);
    function run(this: object, value, handlerOrInfo) {
      calls.push([mode, typeof value, Object.keys(this ?? {})]);
      if (value === 7) throw new Error('seven');
      return mode === 'wrap' ? [handlerOrInfo(value)] : typeof value;
    }
    return { mode, whenUsed, function: run };
  }

  function field(name: string) {
    const { schema, sample } = child();
    const alias = random.pick(ALIASES);
    const made = sample();
    const options = random.options(
      {
        validationAlias: [alias, alias, aliasChoices(alias, name), aliasPath(alias, 0)],
        serializationAlias: [`${name}'`],
        default: [made],
        defaultFactory: [() => (calls.push('factory'), made), (data) => (calls.push(Object.keys(data)), made)],
        exclude: [true, false],
      },
      6,
    );
    const isPath = Array.isArray((options.validationAlias as { path?: unknown })?.path);
    const entry = () =>
      options.validationAlias === undefined || random.oneIn(8)
        ? [name, sample()]
        : [alias, isPath ? [sample()] : sample()];
    return { name, definition: { schema, ...options } as Record<string, unknown>, entry };
  }

  function withFields(type: string, tag?: unknown) {
    const fields = [...new Set(random.some(4, () => random.pick(NAMES)))].map(field);
    const definitions = Object.fromEntries(fields.map(({ name, definition }) => [name, definition]));
    if (tag !== undefined) definitions.kind = { schema: { type: 'literal', values: [tag] } };
    const schema = { type, fields: definitions, config: random.oneIn(2) ? random.options(CONFIG, 6) : undefined };
    if (random.oneIn(4)) Object.assign(schema, { extraValues: { type: 'int' } });
    if (type === 'model') {
      const declared = Object.keys(definitions).slice(random.oneIn(4) ? 1 : 0);
      const hasList = definitions.h !== undefined || random.oneIn(8);
      class Drawn {
        declare h?: number[];
        constructor() {
          // Class fields are own properties that hold `undefined`.
          for (const name of declared) this[name] = undefined;
          if (hasList) this.h = [1];
          moving.constructed.add(this);
        }
        get total() {
          calls.push('getter');
          return this.h?.length;
        }
      }
      if (definitions.h !== undefined) definitions.h.initializer = true;
      const outline = {
        fields: new Map(Object.entries(definitions)),
        origin: Drawn,
        isMovable: () => moving.isOn,
        hasInitializer: (name) => name === 'h',
      };
      const reference = { type: 'lazy', class: Drawn, resolve: () => schema };
      Object.assign(Drawn, { [CLASS_SCHEMA]: () => reference, [OUTLINE]: () => outline, [GUARD_FIELDS]() {} });
      const hooks = {
        before: [[validator('model before')]],
        postInit: [[validator('post init')]],
        computedFields: [{ total: { schema: { type: 'int' } } }],
      };
      Object.assign(schema, { class: Drawn }, random.options(hooks));
    }
    return typed(schema, () =>
      Object.fromEntries([
        ...fields.filter(() => !random.oneIn(8)).map(({ entry }) => entry()),
        ...(tag === undefined ? [] : [['kind', tag]]),
        ...(random.oneIn(5) ? [[random.pick([...ALIASES, ...NAMES]), random.pick([1, 'a', undefined])]] : []),
      ]),
    );
  }

  const either = (type: string, members, more: object) =>
    typed({ type, choices: members.map(({ schema }) => schema), ...more }, () =>
      random.pick<{ sample(): unknown }>(members).sample(),
    );
  const list = (type: string, more = {}) => {
    const { schema, sample } = child();
    return typed({ type, items: schema, ...random.options({ ...sized, ...more }, 8) }, () => random.some(3, sample));
  };
  const mapping = (type: string) => {
    const { schema, sample } = child();
    const choices = [{ type: 'int' }, { type: 'string' }];
    return typed({ type, keys: random.pick([...choices, { type: 'union', choices }]), values: schema }, () =>
      Object.fromEntries(random.some(2, () => [random.pick(['1', '2', '01', '__proto__']), sample()])),
    );
  };
  const scalar = () => {
    const [schema, options, samples] = random.pick(SCALARS);
    return typed({ ...schema, ...random.options(options) }, () => random.pick(samples));
  };

  const makers = {
    scalar,
    object: () => withFields('object'),
    model: () => withFields('model'),
    array: () => list('array', { uniqueItems: [true] }),
    set: () => list('set'),
    record: () => mapping('record'),
    map: () => mapping('map'),
    tuple() {
      const items = random.some(2, child);
      const schema = { type: 'tuple', items: items.map((item) => item.schema) };
      return typed({ ...schema, ...random.options({ rest: [{ type: 'int' }] }) }, () =>
        items.map((item) => item.sample()),
      );
    },
    nullable: () => around('nullable', {}, (value) => (random.oneIn(3) ? null : value)),
    optional: () => around('optional', {}, (value) => (random.oneIn(3) ? undefined : value)),
    union: () =>
      either('union', [child(), child(), ...random.some(1, child)], random.options({ mode: ['leftToRight'] })),
    scalars: () => either('union', [scalar(), scalar(), scalar()], random.options({ mode: ['leftToRight'] })),
    shapes: () => either('union', [withFields('model'), withFields('object'), list('array')], {}),
    tagged: () =>
      either('tagged-union', [withFields('model', 'x'), withFields('object', random.pick(['"', 0, true]))], {
        discriminator: 'kind',
      }),
    tree() {
      const leaf = child();
      const self = { type: 'lazy', resolve: () => schema };
      const node = { type: 'object', fields: { next: { schema: { type: 'array', items: self } } } };
      const schema = { type: 'union', choices: [node, leaf.schema] };
      const grow = (left: number) => (left === 0 ? leaf.sample() : { next: random.some(2, () => grow(left - 1)) });
      return typed(self, () => grow(random.below(5)));
    },
    before: () => around('function-before', { function: validator('before') }),
    after: () => around('function-after', { function: validator('after') }),
    wrap() {
      const [note, recovers] = [validator('wrap'), random.oneIn(2)];
      return around('function-wrap', {
        function(value, handler, info) {
          try {
            return handler(note(value, info));
          } catch (error) {
            if (recovers) return 'recovered';
            throw error;
          }
        },
      });
    },
    serialized() {
      const { schema, sample } = child();
      return { schema: { ...schema, serialization: serializer() }, sample };
    },
    secret: () => around('secret'),
    json: () => around('json', {}, toJson),
    customError: () => around('custom-error', { errorType: 'mine', message: 'Mine' }),
  };
  const common = ['scalar', 'scalar', 'scalar', 'scalar', 'object', 'model', 'array', 'nullable', 'optional'];
  return makers[kind ?? (depth <= 0 ? 'scalar' : random.pick(random.oneIn(2) ? common : Object.keys(makers)))]();
}

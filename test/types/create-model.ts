import {
  createModel,
  type InferInput,
  type JsonValue,
  type Plain,
  standardSchema,
  t,
  toPlain,
  TypeAdapter,
} from 'modelith';
import { expectType } from './expect-type';

const Named = createModel('Named', { name: t.string() });
const Square = createModel(
  'Square',
  { side: t.number() },
  {
    base: Named,
    computedFields: {
      area: { type: t.number(), get: (square) => square.side ** 2 },
      words: { type: t.array(t.string()), get: ({ name }) => name.split(' '), alias: 'WORDS' },
    },
    serializers: {
      side(side: number) {
        return `${side} of ${this.name}`;
      },
    },
  },
);
const square = Square.modelCreate({ name: 'a', side: 2 });
expectType(square.area).toBe<number>();
expectType(toPlain(square).words).toBe<string[]>();
// @ts-expect-error -- a computed field is read-only
square.area = 1;
export const input: InferInput<typeof Square> = { name: 'a', side: 2 };

// @ts-expect-error -- the getter must return the declared type
createModel('Wrong', { side: t.number() }, { computedFields: { area: { type: t.string(), get: ({ side }) => side } } });
// @ts-expect-error -- there is no such field
createModel('Wrong', { side: t.number() }, { computedFields: { area: { type: t.number(), get: (it) => it.width } } });

const Event = createModel('Event', { payload: t.jsonValue() });
const event = Event.modelCreate({ payload: { a: [1, null] } });
expectType(event.payload).toBe<JsonValue>();
export const plain: Plain<typeof event> = toPlain(event);
export const payload: JsonValue = plain.payload;
export const standard = standardSchema(Event);
export const adapter = new TypeAdapter(t.jsonValue()).validate(1);
// @ts-expect-error -- a function is not JSON
Event.modelCreate({ payload: { run: () => 1 } });

enum Level {
  Low = 1,
  High = 2,
}
t.enum(Level, { descriptions: { [Level.Low]: 'Can wait' } });
// @ts-expect-error -- descriptions are keyed by value
t.enum(Level, { descriptions: { Low: 'Can wait' } });
// @ts-expect-error -- there is no such member
t.enum(['a'], { descriptions: { b: 'B' } });

// Generated code skips a constructor that only declares fields. Nothing but the speed may show that.
import { BaseModel, configure, Field, FieldValidator, t } from 'modelith';

const CALLS = 12;
const { codegen: original } = configure();
afterAll(() => configure({ codegen: original }));

describe.each([false, true, 'auto'] as const)('with codegen %p', (codegen) => {
  beforeAll(() => configure({ codegen }));
  const repeat = (run) => Array.from({ length: CALLS }, (_, call) => run(call));

  test('an instance of a subclass has its given fields, in the order of their declaration', () => {
    class Named extends BaseModel {
      @Field(t.optional(t.string())) name?: string;
      @Field(t.int()) id!: number;
    }
    class Member extends Named {
      @Field(t.optional(t.string()).before((text) => text || undefined)) city?: string;
      @Field(t.optional(t.int())) age?: number;
    }
    const input = { age: 3, city: '', id: 1 };
    for (const member of [
      ...repeat(() => Member.modelValidate(input)),
      ...repeat(() => Member.modelConstruct({ age: 3, id: 1 })),
    ]) {
      expect(Object.getPrototypeOf(member)).toBe(Member.prototype);
      expect(Reflect.ownKeys(member)).toEqual(['id', 'age']);
    }
    for (const named of repeat(() => Named.modelValidate({ id: 1 }))) expect(Reflect.ownKeys(named)).toEqual(['id']);
  });

  test('the initializer of a property that is no field runs once for each instance', () => {
    let count = 0;
    class Ticket extends BaseModel {
      @Field(t.int()) id!: number;
      serial = count++;
    }
    expect(repeat(() => Ticket.modelValidate({ id: 1 }).serial)).toEqual(repeat((call) => call));
  });

  test('an initializer that gives no value at first still runs', () => {
    let current;
    class Job extends BaseModel {
      @Field(t.optional(t.int())) owner?: number = current;
    }
    const owners = repeat((call) => ((current = call < 10 ? undefined : call), Job.modelValidate({}).owner));
    expect(owners.slice(9)).toEqual([undefined, 10, 11]);
  });

  test('a validator sees the properties that the constructor declares', () => {
    const seen = new Set();
    class Pair extends BaseModel {
      @Field(t.int()) first!: number;
      @Field(t.optional(t.int())) second?: number;

      @FieldValidator('first')
      static look(value, { parent }) {
        seen.add(Object.keys(parent).join());
        return value;
      }
    }
    for (const pair of repeat(() => Pair.modelValidate({ first: 1 }))) expect(Reflect.ownKeys(pair)).toEqual(['first']);
    expect([...seen]).toEqual(['first,second']);
  });
});

test('a constructor that only declares fields is skipped', () => {
  configure({ codegen: true });
  class Point extends BaseModel {
    @Field(t.int()) x!: number;
  }
  for (let call = 0; call < CALLS; call++) Point.modelValidate({ x: call });
  const base = jest.fn();
  function Observed() {
    base();
  }
  Object.setPrototypeOf(Point, Object.setPrototypeOf(Observed, BaseModel));
  expect(Point.modelValidate({ x: 1 }).x).toBe(1);
  expect(base).not.toHaveBeenCalled();
  new Point();
  expect(base).toHaveBeenCalled();
});

import { BaseModel, ComputedField, Field, t, TypeAdapter } from 'modelith';

class User extends BaseModel {
  @Field(t.int()) id = 1;
  @Field(t.string(), { groups: ['me', 'admin'] }) email!: string;
  @ComputedField(t.string(), { groups: ['admin'] }) get domain() {
    return this.email.split('@')[1]!;
  }
}

const user = User.modelValidate({ email: 'ada@example.com' });

test.each([
  [undefined, { id: 1 }],
  [['other'], { id: 1 }],
  [['me'], { id: 1, email: 'ada@example.com' }],
  [['other', 'admin'], { id: 1, email: 'ada@example.com', domain: 'example.com' }],
])('a dump with the groups %j', (groups, expected) => {
  // Enough items that generated code would take over from the interpreter.
  const users = Array(500).fill(user);
  const adapter = new TypeAdapter(t.array(User));
  expect(adapter.dump(users, { groups })).toEqual(Array(500).fill(expected));
  expect(JSON.parse(adapter.dumpJson(users, { groups }))).toEqual(Array(500).fill(expected));
});

test('a grouped field is required in input, but not in output', () => {
  expect(User.modelJsonSchema().required).toEqual(['email']);
  expect(User.modelJsonSchema({ mode: 'serialization' }).required).toBeUndefined();
});

test('groups must be an array', () => {
  expect(() => user.modelDump({ groups: 'admin' as never })).toThrow(/groups/);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject } from './project';

const { folder, save, run } = makeProject();
const read = (name) => readFileSync(join(folder, name), 'utf8');

const ORDER = `import { AutoModel, Field, type Int, Model, NotField, t } from 'modelith';
import type { User } from './user';

interface Address {
  city: string;
}

/** A list. */
export class Page<T> extends AutoModel {
  items!: T[];
}

// Orders.
@Model({ annotations: true, extra: 'forbid' })
export class Order extends Page<Int> {
  /** Who pays. */
  buyer!: User;
  address?: Address;
  /** How many. */
  @Field({ ge: 1 }) count: Int = 1;
  @Field() note = '';
  /** A code. */
  @Field(t.string({ minLength: 1 })) code!: string;
  @NotField() isDirty = false;
}
`;

const EXPANDED = `import { Field, type Int, Model, t, parametrize, BaseModel } from 'modelith';
import type { User } from './user';
import { User as UserValue } from "./user";

interface Address {
  city: string;
}

const TType = t.typeVar("T");

/** A list. */
@Model({ description: "A list.", typeParams: [TType] })
export class Page<T> extends BaseModel {
  @Field(t.array(TType)) items!: T[];
}

const AddressType = t.object({ city: t.string() });

// Orders.
@Model({ extra: 'forbid' })
export class Order extends parametrize(Page<Int>, t.int()) {
  /** Who pays. */
  @Field(t.lazy(() => UserValue), { description: "Who pays." }) buyer!: User;
  @Field(t.optional(AddressType)) address?: Address;
  /** How many. */
  @Field(t.int(), { description: "How many.", ge: 1 }) count: Int = 1;
  @Field(t.string()) note = '';
  /** A code. */
  @Field(t.string({ minLength: 1 }), { description: "A code." }) code!: string;
  isDirty = false;
}
`;

const USER = `import { AutoModel } from 'modelith';\nexport class User extends AutoModel { name!: string }\n`;

test('it prints the explicit form, and writes it with --write', async () => {
  save({ 'package.json': '{}', 'shop/order.ts': ORDER, 'shop/user.ts': USER });
  expect(await run('expand shop/order.ts')).toEqual({ code: 0, out: `// shop/order.ts\n${EXPANDED}\n`, err: '' });
  expect(read('shop/order.ts')).toBe(ORDER);
  expect((await run('expand shop --write')).out).toBe('Expanded shop/order.ts\nExpanded shop/user.ts\n');
  expect(read('shop/order.ts')).toBe(EXPANDED);
  expect((await run('expand shop --write')).out).toBe('No class takes its fields from annotations.\n');
});

test.each([
  [
    'a subclass that would lose its fields',
    'admin!: boolean',
    'user.ts',
    /admin\.ts:2:1: This class would lose its fields/,
  ],
  ['an unreadable annotation', 'admin!: symbol', '', /admin\.ts:2:\d+: Cannot read the type of Admin\.admin/],
  ['a narrowed field', "declare name: 'root'", '', /admin\.ts:2:\d+: A "declare" or "abstract" property/],
])('it changes no file if there is %s', async (_, member, target, message) => {
  save({
    'users/user.ts': USER,
    'users/admin.ts': `import { User } from './user';\nclass Admin extends User { ${member} }`,
  });
  const { code, err } = await run(['expand', `users/${target}`, '--write']);
  expect([code, err]).toEqual([1, expect.stringMatching(message)]);
  expect(read('users/user.ts')).toBe(USER);
});

test('it keeps line breaks and a byte order mark, and refuses another encoding', async () => {
  const saved = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  save({ 'windows/order.ts': saved(ORDER), 'windows/user.ts': USER, 'latin.ts': Buffer.from(`${USER}// é`, 'latin1') });
  await run('expand windows --write');
  expect(read('windows/order.ts')).toBe(saved(EXPANDED));
  expect((await run('expand latin.ts --write')).err).toContain('Save this file as UTF-8');
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertAndLoad } from './support/application';
import { observe, type Request } from './support/server';

const { applications } = convertAndLoad([{ 'shop.ts': readFileSync(join(__dirname, 'fixtures/shop.ts'), 'utf8') }]);
const { old, converted, plan, folder, compileErrors } = applications[0]!;

const MEMBER = { email: 'Ada@Example.com', password: 'long enough 1' };

/** Each request with the status that it gets. */
const REQUESTS: [number, ...Request][] = [
  [201, 'POST', '/members', { isAdmin: true, homes: [{ city: 'Ulm', floor: 1 }], ...MEMBER }],
  [422, 'POST', '/members', {}],
  [422, 'POST', '/members', { email: '', password: 'short', tier: 'gold', homes: [{ city: 1 }, 2] }],
  [200, 'PATCH', '/members', { email: 'ADA@example.com', tier: 'paid', password: null }],
  [422, 'PATCH', '/members', { password: 'no digits at all' }],
  [201, 'POST', '/homes', [{ city: 'Ulm' }]],
  [400, 'POST', '/homes', [{ city: '' }]],
  [201, 'POST', '/home?city=Ulm', { isAdmin: true }],
  [422, 'POST', '/home', { city: 5 }],
  [200, 'GET', '/members?page=2&limit=5&tags=a'],
  [200, 'GET', '/members?tags=a&tags=b'],
  [422, 'GET', '/members?page=&size=2'],
  [200, 'GET', '/view'],
  [200, 'GET', '/typed'],
];

const run = (classes, isMigrated: boolean) =>
  observe(
    {
      controllers: [classes.MembersController.value],
      setUp: classes.Setup.value.apply,
      // An ORM adds the generated columns to the object that it saves.
      resultOf: (method, [given]) =>
        method === 'save'
          ? Object.assign(given as object, { id: 7 })
          : { id: 7, mail: 'a@example.com', password: 'HASH', passwordHash: 'HASH' },
    },
    REQUESTS.map(([, ...request]) => request),
    isMigrated,
  );

test('all classes are converted, and compile', () => {
  const names = plan.conversions.map(({ owner }) => owner.name);
  expect(names).toEqual(['Home', 'CreateMember', 'UpdateMember', 'Search', 'MemberView', 'MemberPage']);
  expect(compileErrors()).toBe('');
});

test('a shared decorator gets one type, and its uses stay', () => {
  const source = readFileSync(join(folder, 'shop.ts'), 'utf8');
  expect([source.match(/minLength: 8/g)?.length, source.includes('@IsPassword()')]).toEqual([1, true]);
  expect(source).not.toContain("from 'class-validator'");
});

test('responses, error bodies, the arguments of services and the Swagger document stay the same', async () => {
  const [before, after] = [await run(old, false), await run(converted, true)];
  expect(before.exchanges.map(({ status }) => status)).toEqual(REQUESTS.map(([status]) => status));
  expect(Object.keys(before.document.components.schemas)).toEqual(
    expect.arrayContaining(['MemberTier', 'Home', 'UpdateMember']),
  );
  expect(after).toEqual(before);
});

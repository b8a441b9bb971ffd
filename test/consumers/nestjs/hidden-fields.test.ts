import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Controller, Get, SerializeOptions } from '@nestjs/common';
import { ComputedField, Field, Model, t } from 'modelith';
import { ModelithModule, ResponseModel } from 'modelith/nestjs';
import { describeApp } from './support.js';

@Model()
class Member {
  @Field(t.int()) id!: number;
  @Field(t.string(), { groups: ['me', 'admin'] }) email!: string;
  @Field(t.string({ maxLength: 8 }), { exclude: true }) password!: string;
  @Field(t.optional(t.array(t.lazy(() => Member)))) friends?: Member[];
  @ComputedField(t.boolean(), { groups: ['admin'] }) get hasPassword() {
    return this.password !== undefined;
  }
}

const Cat = t.object({
  kind: [t.literal('cat'), { exclude: true }],
  lives: t.int(),
  chip: [t.int(), { exclude: true }],
});
const Dog = t.object({ kind: [t.literal('dog'), { exclude: true }], tricks: t.int() });
const Note = t.object({ id: t.int(), draft: t.string() });

const row = { id: 1, email: 'ada@example.com', password: 'a-hash-longer-than-any-password' };
const member = () => Object.assign(new Member(), row);

@Controller()
class MembersController {
  @Get('unselected') @ResponseModel(Member) unselected() {
    return { id: 1, friends: [{ id: 2, password: null }] };
  }
  @Get('public') @ResponseModel(Member) public() {
    return row;
  }
  @Get('admin') @ResponseModel(t.array(Member), { groups: ['admin'] }) admin() {
    return [row];
  }
  @Get('me') @SerializeOptions({ groups: ['me'] }) me() {
    return { member: member() };
  }
  @Get('returned') returned() {
    return member();
  }
  @Get('pets') @ResponseModel(t.array(t.union([Cat, Dog], { discriminator: 'kind' }))) pets() {
    return [{ kind: 'cat', lives: 9 }];
  }
  @Get('either') @ResponseModel(t.union([Note, Member])) either() {
    return { id: 1 };
  }
  @Get('excluded') @ResponseModel(t.array(Note), { exclude: { __all__: ['draft'] } }) excluded() {
    return [{ id: 1 }];
  }
  @Get('included') @ResponseModel(Note, { include: ['id'] }) included() {
    return { id: 1 };
  }
  @Get('incomplete') @ResponseModel(Member, { groups: ['me'] }) incomplete() {
    return { id: 1 };
  }
}

describeApp('hidden fields', { imports: [ModelithModule.forRoot()], controllers: [MembersController] }, (client) => {
  for (const [path, expected] of Object.entries({
    unselected: { id: 1, friends: [{ id: 2 }] },
    public: { id: 1 },
    admin: [{ id: 1, email: 'ada@example.com', hasPassword: true }],
    me: { member: { id: 1, email: 'ada@example.com' } },
    returned: { id: 1 },
    pets: [{ lives: 9 }],
    either: { id: 1 },
    excluded: [{ id: 1 }],
    included: { id: 1 },
  })) {
    test(`/${path} shows only what it selects`, async () =>
      assert.deepEqual(await client.ok(`GET /${path}`), expected));
  }

  test('a field that is shown is still required', async () => {
    assert.equal((await client.send('GET /incomplete')).status, 500);
  });
});

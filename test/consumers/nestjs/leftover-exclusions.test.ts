// A field that class-transformer would have hidden is never sent, although the model does not exclude it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Controller, Get, SerializeOptions } from '@nestjs/common';
import { Exclude, Expose } from 'class-transformer';
import { Field, Model, RootModel, t } from 'modelith';
import { ModelithModule, PickType, ResponseModel } from 'modelith/nestjs';
import { describeApp } from './support.js';

class Credentials {
  @Exclude() password = '';
}

@Model()
class Account extends Credentials {
  @Field(t.string()) name = 'Ada';
  @Field(t.string()) override password = 's3cret';
  @Field(t.string()) @Expose({ groups: ['owner'] }) email = 'ada@example.com';
}

@Model()
class AnonymousAccount extends Account {
  @Field(t.string()) @Exclude() override name = 'Bob';
}

class Login extends PickType(Account, ['name', 'password']) {}

@Model()
@Exclude()
class Badge {
  @Field(t.string()) @Expose() label = 'gold';
  @Field(t.int()) cost = 3;
}

@Model()
class Team {
  @Field(t.array(Account)) members: Account[] = [new Account(), new AnonymousAccount()];
  @Field(t.any()) extra: unknown = { badges: new Map([['first', new Badge()]]) };
}

const Accounts = RootModel(t.array(Account));
const row = { name: 'Ada', password: 's3cret', email: 'ada@example.com' };

@Controller()
class AccountsController {
  @Get('returned') async returned() {
    return { accounts: [new Account()] };
  }
  @Get('team') team() {
    return new Team();
  }
  @Get('root') root() {
    return Accounts.modelValidate([row]);
  }
  @Get('owner') @SerializeOptions({ groups: ['owner'] }) owner() {
    return [new Account()];
  }
  @Get('derived') @ResponseModel(Login) derived() {
    return row;
  }
  @Get('filtered') @ResponseModel(t.array(Account), { exclude: { __all__: ['name'] }, groups: ['owner'] }) filtered() {
    return [row];
  }
}

const metadata = { imports: [ModelithModule.forRoot({ erasedTypes: 'ignore' })], controllers: [AccountsController] };

describeApp('leftover @Exclude() and @Expose()', metadata, (client) => {
  for (const [path, expected] of Object.entries({
    returned: { accounts: [{ name: 'Ada' }] },
    team: { members: [{ name: 'Ada' }, {}], extra: { badges: { first: { label: 'gold' } } } },
    root: [{ name: 'Ada' }],
    owner: [{ name: 'Ada', email: 'ada@example.com' }],
    derived: { name: 'Ada' },
    filtered: [{ email: 'ada@example.com' }],
  }))
    test(path, async () => assert.deepEqual(await client.ok(`GET /${path}`), expected));
});

import { BaseModel, Field, Model, partial, t } from 'modelith';

class Team extends BaseModel {
  members;
  maxSize = 5;

  static modelDefinition() {
    return {
      config: { extra: 'forbid' },
      fields: { members: t.array(Member), maxSize: [t.int(), { alias: 'max_size' }] },
    };
  }
}

class Member extends BaseModel {
  static modelDefinition() {
    return { fields: { name: t.string() } };
  }
}

test('modelDefinition() declares fields and configuration, and can name later classes', () => {
  const team = Team.modelValidate({ members: [{ name: 'Ada' }] });
  expect([team.maxSize, team.members[0] instanceof Member]).toEqual([5, true]);
  expect(() => Team.modelValidate({ members: [], size: 1 })).toThrow('extra_forbidden');
  expect(partial(Team).modelValidate({ max_size: '2' }).modelDump()).toEqual({ maxSize: 2 });
});

test('the method runs once, at first use, also through a decorated subclass', () => {
  const decorate = jest.fn();
  class Base extends BaseModel {
    static modelDefinition() {
      return { fields: { id: t.int() }, decorators: [decorate] };
    }
  }
  class Derived extends Base {
    @Field(t.string()) name;
  }
  expect(decorate).not.toHaveBeenCalled();
  expect([Derived, Base].map((model) => Object.keys(model.modelFields))).toEqual([['id', 'name'], ['id']]);
  expect(decorate.mock.calls).toEqual([[Base]]);
});

test.each([
  [{ feilds: {} }, 'feilds'],
  [{ config: { strict: true } }, 'has configuration in'],
  [{ fields: { id: t.int() } }, '"id" has @Field()'],
])('%j is a usage error next to decorators', (definition, message) => {
  @Model({ extra: 'allow' })
  class Mixed extends BaseModel {
    @Field(t.int()) id;

    static modelDefinition() {
      return definition;
    }
  }
  expect(() => Mixed.modelValidate({})).toThrow(message);
});

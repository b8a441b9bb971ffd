import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import {
  Body,
  type CanActivate,
  ClassSerializerInterceptor,
  Controller,
  type ExecutionContext,
  Get,
  Headers,
  HttpException,
  Inject,
  Injectable,
  Param,
  ParseIntPipe,
  type PipeTransform,
  Post,
  Query,
  Scope,
  UseGuards,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Reflector, REQUEST } from '@nestjs/core';
import { PartialType } from '@nestjs/mapped-types';
import { Exclude } from 'class-transformer';
import { IsInt } from 'class-validator';
import { BaseModel, Field, t, ValueError } from 'modelith';
import {
  type HttpRequest,
  ModelithModule,
  type ModelithOptions,
  ModelPipe,
  type ModelPipeOptions,
  ResponseModel,
} from 'modelith/nestjs';
import { Filter, Item, Page, TenantHeaders, User } from './models.js';
import type { Tree } from './models.js';
import { create, describeApp, listen, logged, moduleOf } from './support.js';

@Controller()
class ItemsController {
  @Post('item') item(@Body() item: Item) {
    return item;
  }
  @Get('filter') filter(@Query() filter: Filter) {
    return filter;
  }
}

const withOptions = (options: ModelithOptions, controller: new (...args: never) => object = ItemsController) => ({
  imports: [ModelithModule.forRoot(options)],
  controllers: [controller as new () => object],
});

describeApp('errorFormat: nest', withOptions({ errorFormat: 'nest' }), (client) => {
  test("gives the body of Nest's ValidationPipe", async () => {
    const { status, body } = await client.send('POST /item', { unit_count: 0 });
    assert.equal(status, 400);
    assert.deepEqual(
      { ...body, message: body.message.map((text: string) => text.split(':')[0]) },
      { statusCode: 400, error: 'Bad Request', message: ['sku', 'unit_count'] },
    );
  });
});

test("the module's options fit a pipe, whatever their request type is", () => {
  const options: ModelithOptions<{ language: string }> = { messages: ({ language }) => ({ missing: language }) };
  const forPipe: ModelPipeOptions = options;
  const typed: ModelPipeOptions = { messages: ({ url }) => ({ missing: url }) };
  assert.doesNotThrow(() => [new ModelPipe(options), ModelithModule.forRoot(forPipe), ModelithModule.forRoot(typed)]);
  assert.deepEqual(typeof options.messages === 'function' && options.messages({ language: 'de' }), { missing: 'de' });
});

const Settings = moduleOf({ providers: [{ provide: 'status', useValue: 418 }], exports: ['status'] });
const configured = ModelithModule.forRootAsync({
  imports: [Settings],
  inject: ['status'],
  useFactory: async (status: number) => ({
    exceptionFactory: async (details) => new HttpException({ at: details.map(({ loc }) => loc) }, status),
  }),
});

describeApp('forRootAsync', { imports: [configured], controllers: [ItemsController] }, (client) => {
  test('takes an exceptionFactory that depends on a provider', async () => {
    const { status, body } = await client.send('POST /item', {});
    assert.deepEqual([status, body], [418, { at: [['body', 'sku']] }]);
  });
});

@Controller()
class AloneController {
  @Post('item') item(@Body() item: Item, @Query() filter: Filter, @Query('page') raw: string) {
    return [item.count, filter.page, raw];
  }
  @Post('items') items(@Body(new ModelPipe(t.array(Item))) items: Item[]) {
    return [items.length];
  }
  @Get('user') @ResponseModel(User) user() {
    return { id: 1, name: 'Ada', hash: 'x' };
  }
}

describeApp(
  'without the module',
  { controllers: [AloneController] },
  (client) => {
    test('ModelPipe validates', async () => {
      assert.deepEqual(await client.ok('POST /item?page=2', { sku: 'a' }), [1, 2, '2']);
      // Express 4, in NestJS 10, gives a request without a body the body `{}`.
      assert.match((await client.errors('POST /item')).join(), /^body(\.sku)? missing$/);
      assert.deepEqual(await client.errors('POST /items', [{}]), ['body.0.sku missing']);
    });
    test('ResponseModel filters', async () => {
      assert.deepEqual(await client.ok('GET /user'), { id: 1, full_name: 'Ada', nickname: null });
    });
  },
  (app) => app.useGlobalPipes(new ModelPipe()),
);

class LegacyDto {
  @IsInt() id!: number;
}

class LegacyPage {
  @Exclude() cursor = 'internal';
  constructor(readonly items: User[]) {}
}

@Controller()
class MixedController {
  @Get('page') page() {
    return new LegacyPage([User.modelCreate({ id: 1, name: 'Ada' })]);
  }
  @Post('old') old(@Body() dto: LegacyDto) {
    return [dto instanceof LegacyDto];
  }
  @Post('new') new(@Body() user: User) {
    return user;
  }
}

describeApp(
  'beside class-validator and class-transformer',
  withOptions({ erasedTypes: 'error' }, MixedController),
  (client) => {
    test('their classes stay theirs', async () => {
      assert.deepEqual(await client.ok('POST /old', { id: 1 }), [true]);
      assert.equal((await client.send('POST /old', { id: 'one' })).status, 400);
    });
    test('a class of theirs may hold a model, and each keeps its own exclusions', async () => {
      assert.deepEqual(await client.ok('GET /page'), { items: [{ id: 1, full_name: 'Ada', nickname: null }] });
    });
    test('a model is neither stripped by whitelist nor exposed by their serializer', async () => {
      assert.deepEqual(await client.ok('POST /new', { id: 1, full_name: 'Ada' }), {
        id: 1,
        full_name: 'Ada',
        nickname: null,
      });
      assert.deepEqual(await client.errors('POST /new', { id: 1 }), ['body.full_name missing']);
    });
  },
  (app) => {
    app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }));
    app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  },
);

interface SignedRequest extends HttpRequest {
  user?: string;
}

class SignIn implements CanActivate {
  canActivate(execution: ExecutionContext) {
    const request = execution.switchToHttp().getRequest<SignedRequest>();
    request.user = request.headers['x-user'] as string;
    return true;
  }
}

@Injectable()
class Names {
  async isTaken(name: string) {
    await setTimeout(name.charCodeAt(name.length - 1) % 7);
    if (name === 'outage') throw new Error('the database is down');
    return name === 'taken';
  }
}

@Injectable({ scope: Scope.REQUEST })
class Session {
  constructor(@Inject(REQUEST) readonly request: SignedRequest) {}
}

type Context = { user?: string; names: Names; session: Session };
const signed = t.string().after((text, info) => `${text} by ${(info.context as Context).user}`);

class Signup extends BaseModel {
  @Field(
    t.string().checkAsync(async (name, info) => {
      const context = info.context as Context;
      if (await context.names.isTaken(name)) throw new ValueError('is taken');
      if (name !== context.session.request.user) throw new ValueError('is not yours');
    }),
  )
  name!: string;
  @Field(signed) note!: string;
}

@Controller()
@UseGuards(SignIn)
class SignupController {
  @Post('signup')
  @ResponseModel(t.array(t.string().serialize((text, info) => `${text} for ${(info.context as Context).user}`)))
  async signup(@Body() signup: Signup, @Query('from', new ModelPipe(t.optional(signed))) from = '') {
    await setTimeout(1);
    return [signup.note, from];
  }
}

let contexts = 0;
const withContext = ModelithModule.forRoot<SignedRequest>({
  async context({ request, injector }): Promise<Context> {
    await setTimeout(contexts++ % 5);
    return { user: request?.user, names: injector.get(Names), session: await injector.resolve(Session) };
  },
});

describeApp(
  'context',
  { imports: [withContext, moduleOf({ providers: [Names, Session] })], controllers: [SignupController] },
  (client) => {
    const signup = (name: string) => ['POST /signup?from=web', { name, note: 'hi' }, { 'x-user': name }] as const;

    test('an async check calls a service', async () => {
      assert.deepEqual(await client.errors(...signup('taken')), ['body.name value_error']);
    });

    test("an outage in a check is not the client's fault", async () => {
      assert.equal((await client.send(...signup('outage'))).status, 500);
    });

    test('concurrent requests each have one context of their own', async () => {
      contexts = 0;
      const names = Array.from({ length: 60 }, (_, index) => `user${index}`);
      assert.deepEqual(
        await Promise.all(names.map((name) => client.ok(...signup(name)))),
        names.map((name) => [`hi by ${name} for ${name}`, `web by ${name} for ${name}`]),
      );
      assert.equal(contexts, names.length);
    });
  },
);

describe('start-up', () => {
  @Controller()
  class ErasedController {
    @Post('a') list(@Body() items: Item[]) {
      return items;
    }
    @Post('b') tree(@Query('q') _q: string | undefined, @Body() tree: Tree) {
      return tree;
    }
    @Get('c') search(@Query() query: Partial<Filter>) {
      return query;
    }
    @Post('e') page(@Body() page: Page<Item>) {
      return page;
    }
    @Post('d') raw(@Body(new ModelPipe(t.unknown())) body: unknown) {
      return body;
    }
  }

  class MappedItem extends PartialType(Item) {}

  /* eslint-disable @typescript-eslint/no-unused-vars -- these handlers are never called */
  @Controller()
  class MigratedController {
    @Post('a') mapped(@Body() _item: MappedItem) {}
    @Post('b') legacy(@Body() _dto: LegacyDto) {}
    @Get('c') flag(@Query('q') _q: string, @Query('on') _on: boolean) {}
    @Get('d/:id') parsed(@Param('id', ParseIntPipe) _id: number) {}
    @Post('e') raw(@Body() _bytes: Buffer) {}
    @Get('f') headers(@Headers() _headers: TenantHeaders) {}
    @Get('g') @ResponseModel(Page<User>) page() {}
  }
  /* eslint-enable @typescript-eslint/no-unused-vars */

  /** Starts an application, and gives the places that it warns of. */
  async function reported(options: ModelithOptions, controller: new () => object, ...pipes: PipeTransform[]) {
    logged.length = 0;
    const app = await create(withOptions(options, controller));
    await app.useGlobalPipes(...pipes).init();
    await app.close();
    return logged.join().match(/(?<=Controller\.).*/g);
  }

  test('an erased type is reported', async () => {
    assert.deepEqual(await reported({}, ErasedController), [
      'list, parameter 1',
      'tree, parameter 2',
      'search, parameter 1',
      'page, parameter 1',
    ]);
  });

  test('so is what ValidationPipe took care of, once that is gone', async () => {
    const always = ['page, response', 'headers, parameter 1'];
    const mapped = 'mapped, parameter 1: MappedItem is derived from Item';
    assert.deepEqual(await reported({}, MigratedController, new ValidationPipe()), [...always, mapped]);
    assert.deepEqual(await reported({}, MigratedController, new ModelPipe()), [
      ...always,
      'legacy, parameter 1',
      'flag, parameter 2',
      mapped,
    ]);
  });

  test('an option makes that fatal, or silent', async () => {
    await assert.rejects(reported({ erasedTypes: 'error' }, ErasedController), { code: 'erased-parameter-type' });
    assert.equal(await reported({ erasedTypes: 'ignore' }, ErasedController), null);
  });

  test('a misspelt option is refused', async () => {
    // @ts-expect-error -- as from JavaScript
    await assert.rejects(create(withOptions({ errorFromat: 'nest' })), { code: 'unknown-option' });
  });

  test('a name that cannot be resolved stops the start', async () => {
    @Controller()
    class BrokenController {
      @Get() @ResponseModel(t.array(t.ref('Nowhere'))) list() {}
    }
    await assert.rejects(create(withOptions({}, BrokenController)), { code: 'undefined-annotation' });
  });

  test('one type for all parameters is refused', async () => {
    @Controller()
    class TypedController {
      @Post() @UsePipes(new ModelPipe(Item)) create() {}
    }
    await assert.rejects(create(withOptions({}, TypedController)), { code: 'decorator-misplaced' });
  });

  test('applications that share controllers keep their own options, inherited and request-scoped ones too', async () => {
    @Controller({ path: 'scoped', scope: Scope.REQUEST })
    class ScopedController extends ItemsController {}
    const controllers = [ItemsController, ScopedController];
    const apps = await Promise.all(
      (['nest', 'detail'] as const).map((errorFormat) => create({ ...withOptions({ errorFormat }), controllers })),
    );
    const statuses = [];
    for (const client of await Promise.all(apps.map(listen))) {
      for (const path of ['/item', '/scoped/item']) statuses.push((await client.send(`POST ${path}`, {})).status);
    }
    await Promise.all(apps.map((app) => app.close()));
    assert.deepEqual(statuses, [400, 400, 422, 422]);
  });
});

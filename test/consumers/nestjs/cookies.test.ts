import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as common from '@nestjs/common';
import { Controller, Get, type INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Field, Model, t } from 'modelith';
import { ModelithModule, ModelPipe, patchOpenApi } from 'modelith/nestjs';
import { create, describeApp, listen } from './support.js';

// Nest 11 has no decorators for cookies.
type CookieDecorator = (...args: unknown[]) => ParameterDecorator;
const { Cookies, SignedCookies } = common as unknown as Record<'Cookies' | 'SignedCookies', CookieDecorator>;

@Model({ extra: 'forbid', strict: true })
class Preferences {
  @Field(t.enum(['dark', 'light'])) theme!: 'dark' | 'light';
  @Field(t.int({ ge: 1 }), { alias: 'page_size' }) pageSize = 20;
}

if ('Cookies' in common) {
  @Controller()
  class CookiesController {
    @Get('all') all(@Cookies() preferences: Preferences) {
      return [preferences instanceof Preferences, preferences.theme, preferences.pageSize];
    }
    @Get('one') one(@Cookies('visits', new ModelPipe(t.int())) visits: number) {
      return [visits];
    }
    @Get('signed') signed(@SignedCookies() preferences: Preferences) {
      return [preferences.theme];
    }
  }

  const metadata = { imports: [ModelithModule.forRoot({ erasedTypes: 'error' })], controllers: [CookiesController] };
  let app: INestApplication;

  describeApp(
    'cookies',
    metadata,
    (client) => {
      test('a model reads its cookies and ignores the others', async () => {
        const cookie = 'theme=dark; page_size=5; _ga=1';
        assert.deepEqual(await client.ok('GET /all', undefined, { cookie }), [true, 'dark', 5]);
        assert.deepEqual(await client.errors('GET /all', undefined, { cookie: 'page_size=0' }), [
          'cookie.theme missing',
          'cookie.page_size greater_than_equal',
        ]);
      });

      test('a single cookie is converted', async () => {
        assert.deepEqual(await client.ok('GET /one', undefined, { cookie: 'visits=3' }), [3]);
        assert.deepEqual(await client.errors('GET /one'), ['cookie.visits missing']);
      });

      test('OpenAPI lists them', () => {
        const { paths } = patchOpenApi(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
        const parameters = paths['/all'].get!.parameters as { name: string; in: string; required: boolean }[];
        assert.deepEqual(
          parameters.map((parameter) => [parameter.in, parameter.name, parameter.required]),
          [
            ['cookie', 'theme', true],
            ['cookie', 'page_size', false],
          ],
        );
      });
    },
    (created) => (app = created),
  );

  test('signed cookies are validated, and an unsigned one is missing', async (context) => {
    const { createHmac } = await import('node:crypto');
    const signedApp = await create(metadata, 'express', { cookies: { secret: 'test-secret' } });
    context.after(() => signedApp.close());
    const client = await listen(signedApp);
    const sign = (value: string) => {
      const signature = createHmac('sha256', 'test-secret').update(value).digest('base64').replace(/=+$/, '');
      return { cookie: `theme=${encodeURIComponent(`s:${value}.${signature}`)}` };
    };
    assert.deepEqual(await client.ok('GET /signed', undefined, sign('dark')), ['dark']);
    assert.equal((await client.errors('GET /signed', undefined, sign('pink'))).length, 1);
    assert.deepEqual(await client.errors('GET /signed', undefined, { cookie: 'theme=dark' }), ['cookie.theme missing']);
  });
}

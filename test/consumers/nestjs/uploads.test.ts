import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import multipart from '@fastify/multipart';
import { Body, Controller, type INestApplication, Post, UploadedFile, UseInterceptors } from '@nestjs/common';
import { AnyFilesInterceptor, FileInterceptor } from '@nestjs/platform-express';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { ApiBody, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Field, Model, t } from 'modelith';
import { ModelithModule, ModelPipe, patchOpenApi } from 'modelith/nestjs';
import { assertValidDocument, create, describeApp, listen } from './support.js';

const Attachment = t.object({ label: t.string(), file: t.file() });

@Model()
class Profile {
  @Field(t.int()) age!: number;
  @Field(t.file({ maxSize: 10, types: ['image/*'] })) photo!: File;
  @Field(t.optional(t.file())) resume?: File;
  @Field(t.array(t.file())) scans: File[] = [];
  @Field(t.array(Attachment)) attachments: { label: string; file: File }[] = [];
}

async function summarize({ age, photo, resume, scans, attachments }: Profile) {
  assert.ok(photo instanceof File);
  return {
    age,
    photo: [photo.name, photo.type, await photo.text()],
    resume: resume?.name,
    scans: scans.map(({ name }) => name),
    attachments: attachments.map(({ label, file }) => [label, file.name]),
  };
}

const dest = mkdtempSync(join(tmpdir(), 'modelith-uploads-'));
after(() => rmSync(dest, { recursive: true }));

@Controller()
class UploadsController {
  @Post('profile') @ApiBody({ type: Profile }) profile(@Body() profile: Profile) {
    return summarize(profile);
  }
  @Post('picked') picked(@Body('photo', new ModelPipe(t.file())) photo: File) {
    return [photo.name];
  }
  @Post('memory') @UseInterceptors(AnyFilesInterceptor()) memory(@Body() profile: Profile) {
    return summarize(profile);
  }
  @Post('disk') @UseInterceptors(AnyFilesInterceptor({ dest })) disk(@Body() profile: Profile) {
    return summarize(profile);
  }
  @Post('single') @UseInterceptors(FileInterceptor('photo')) single(
    @UploadedFile(new ModelPipe(t.file({ maxSize: 10 }))) photo: File,
  ) {
    return [photo.name];
  }
}

function form(...entries: [string, string | File][]) {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

const png = (content = 'pixels', name = 'me.png') => new File([content], name, { type: 'image/png' });
const complete = () =>
  form(
    ['age', '36'],
    ['photo', png()],
    ['resume', new File([], '', { type: 'application/octet-stream' })],
    ['scans', png('1', 'a.png')],
    ['attachments[0][label]', 'Passport'],
    ['attachments[0][file]', png('2', 'b.png')],
  );
const expected = {
  age: 36,
  photo: ['me.png', 'image/png', 'pixels'],
  scans: ['a.png'],
  attachments: [['Passport', 'b.png']],
};

const metadata = { imports: [ModelithModule.forRoot({ maxUploadSize: 5000 })], controllers: [UploadsController] };
const register = (app: INestApplication, options: object) =>
  (app as NestFastifyApplication).register(multipart as never, options);
let app: INestApplication;

describeApp(
  'uploads',
  metadata,
  (client, platform) => {
    for (const path of platform === 'express' ? ['profile', 'memory', 'disk'] : ['profile']) {
      test(`files and fields fill one model: /${path}`, async () => {
        assert.deepEqual(await client.ok(`POST /${path}`, complete()), expected);
      });

      test(`a file stays in the row of its index: /${path}`, async () => {
        const rows = form(
          ['age', '1'],
          ['photo', png()],
          ['attachments[0][file]', png()],
          ['attachments[1][label]', 'Visa'],
        );
        assert.deepEqual(await client.errors(`POST /${path}`, rows), [
          'body.attachments.0.label missing',
          'body.attachments.1.file missing',
        ]);
      });

      test(`invalid files and fields are reported together: /${path}`, async () => {
        assert.deepEqual(await client.errors(`POST /${path}`, form(['age', 'x'], ['photo', png('far too large')])), [
          'body.age int_parsing',
          'body.photo file_too_large',
        ]);
        assert.deepEqual(await client.errors(`POST /${path}`, form(['age', '1'])), ['body.photo missing']);
      });
    }

    test('text and JSON are not files', async () => {
      assert.deepEqual(await client.errors('POST /profile', form(['age', '1'], ['photo', 'me.png'])), [
        'body.photo file_type',
      ]);
      const photo = { name: 'me.png', size: 1, type: 'image/png' };
      assert.deepEqual(await client.errors('POST /profile', { age: 1, photo }), ['body.photo file_type']);
    });

    test('a single file can be picked', async () => {
      assert.deepEqual(await client.ok('POST /picked', form(['photo', png()])), ['me.png']);
      if (platform === 'fastify') return;
      assert.deepEqual(await client.ok('POST /single', form(['photo', png()])), ['me.png']);
      assert.deepEqual(await client.errors('POST /single', form(['photo', png('far too large')])), [
        'custom file_too_large',
      ]);
    });

    test('a request above the limit is a 413, and a malformed one a 400', async () => {
      assert.equal((await client.send('POST /profile', form(['scans', png('x'.repeat(20_000))]))).status, 413);
      const headers = { 'content-type': 'multipart/form-data; boundary=edge' };
      assert.equal((await client.send('POST /profile', '--edge\r\nbroken', headers)).status, 400);
    });

    const part = (parameters: string, headers = '') =>
      `--edge\r\nContent-Disposition: form-data; ${parameters}\r\n${headers}\r\nabc\r\n`;
    const usual = part('name="photo"; filename="a.png"');
    for (const [title, body, name = 'a.png', boundary = 'boundary=edge'] of [
      ['folders in the name', `${part('name="photo"; filename="../up/a.png"')}--edge--\r\n`],
      ['a Windows path', `${part('name="photo"; filename="C:\\up\\a.png"')}--edge--\r\n`],
      ['unquoted parameters', `${part('name=photo; filename=a.png')}--edge--\r\n`],
      ['filename*', `${part("name=photo; filename=e.png; filename*=utf-8''%C3%A9.png")}--edge--\r\n`, 'é.png'],
      ['UTF-8 in the name', `${part('name="photo"; filename="é.png"')}--edge--\r\n`, 'é.png'],
      ['the file name first', `${part('filename="a.png"; name="photo"')}--edge--\r\n`],
      [
        'further headers',
        `${part('name="photo"; filename="a.png"', 'Content-Length: 3\r\nContent-Transfer-Encoding: binary\r\n')}--edge--\r\n`,
      ],
      ['headers in lower case', `${usual.toLowerCase()}--edge--\r\n`],
      ['a preamble and an epilogue', `Hello\r\n${usual}--edge--\r\nBye`],
      ['no final line break', `${usual}--edge--`],
      ['a charset and a quoted boundary', `${usual}--edge--\r\n`, 'a.png', 'charset=UTF-8; boundary="edge"'],
    ])
      test(`a multipart body may have ${title}`, async () => {
        const headers = { 'content-type': `multipart/form-data; ${boundary}` };
        assert.deepEqual(await client.ok('POST /picked', body, headers), [name]);
      });

    if (platform === 'express') {
      test('a quote in a name arrives as the browser had it, and a body that ends early is a 400', async () => {
        assert.deepEqual(await client.ok('POST /picked', form(['photo', png('1', 'a"b.png')])), ['a"b.png']);
        for (const body of [usual, part('name="age"'), '', 'text'])
          assert.equal(
            (await client.send('POST /picked', body, { 'content-type': 'multipart/form-data; boundary=edge' })).status,
            400,
          );
      });
    }

    test('OpenAPI describes a multipart body', async () => {
      const document = patchOpenApi(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
      await assertValidDocument(document);
      for (const path of ['/profile', '/memory']) {
        assert.deepEqual(document.paths[path].post!.requestBody, {
          required: true,
          content: { 'multipart/form-data': { schema: { $ref: '#/components/schemas/Profile' } } },
        });
      }
      const { properties } = document.components!.schemas!.Profile as { properties: Record<string, object> };
      assert.deepEqual(properties.photo, { type: 'string', format: 'binary', title: 'Photo' });
    });
  },
  (created, platform) => {
    app = created;
    return platform === 'fastify' && register(created, {});
  },
);

test('uploads work with the attachFieldsToBody option of @fastify/multipart', async (context) => {
  const attaching = await create(metadata, 'fastify');
  context.after(() => attaching.close());
  await register(attaching, { attachFieldsToBody: true });
  assert.deepEqual(await (await listen(attaching)).ok('POST /profile', complete()), expected);
});

test("a file above @fastify/multipart's own limit is a 413, and never cut short", async (context) => {
  const limited = await create(metadata, 'fastify');
  context.after(() => limited.close());
  await register(limited, { limits: { fileSize: 3 }, throwFileSizeLimit: false });
  assert.equal((await (await listen(limited)).send('POST /profile', complete())).status, 413);
});

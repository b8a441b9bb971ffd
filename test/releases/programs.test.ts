// Programs that worked with a release, although none of its tests covered them. `run.mjs` adds them to each release's
// tests, together with `test/types/assignability.ts`.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MinLength } from 'class-validator';
import { BaseModel, createModel, Field, t } from 'modelith';
import { asArray } from 'modelith/ndarray';
import { ModelithModule } from 'modelith/nestjs';

const manifest = JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8'));

test.each(Object.keys(manifest.peerDependencies))('no version of %s blocks an installation', (name) => {
  expect(manifest.peerDependencies[name]).toBe('*');
  expect(manifest.peerDependenciesMeta[name]).toEqual({ optional: true });
});

test('a message function keeps the default of a second parameter of its own', () => {
  const missing = (_context, language = 'en') => `Missing (${language})`;
  const { error } = createModel('Guest', { name: t.string() }).modelSafeValidate({}, { messages: { missing } });
  expect(error.errors()[0].msg).toBe('Missing (en)');
});

test('an unknown name beside a field is ignored', () => {
  const Parcel = createModel('Parcel', { weight: t.number(), tags: t.array(t.string()) });
  const query = new URLSearchParams('.weight=3&weight=1&weight[lb]=2.2&tags=a&tags.mode=any&[tags]=b');
  expect(Parcel.modelValidateStrings(query).modelDump()).toEqual({ weight: 1, tags: ['a'] });
});

test("a leftover decorator that repeats the field's rule does not stop start-up", async () => {
  class Guest extends BaseModel {
    @MinLength(2) @Field(t.string({ minLength: 2 })) name!: string;
  }
  @Controller()
  class Guests {
    @Post() add(@Body() guest: Guest) {
      return guest;
    }
  }
  @Module({ imports: [ModelithModule.forRoot({ erasedTypes: 'error' })], controllers: [Guests] })
  class App {}
  const application = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
  expect(application.get(Guests)).toBeInstanceOf(Guests);
  await application.close();
});

describe('array files', () => {
  const files = join(__dirname, 'files');

  test('a big-endian Zarr 3 array with a delta filter is read', () => {
    const root = mkdtempSync(join(tmpdir(), 'modelith-'));
    const metadata = {
      zarr_format: 3,
      node_type: 'array',
      shape: [3],
      data_type: 'int32',
      fill_value: 0,
      chunk_grid: { name: 'regular', configuration: { chunk_shape: [3] } },
      chunk_key_encoding: { name: 'default', configuration: { separator: '.' } },
      codecs: [
        { name: 'numcodecs.delta', configuration: { dtype: '>i4' } },
        { name: 'bytes', configuration: { endian: 'big' } },
      ],
    };
    try {
      mkdirSync(join(root, 'a.zarr'));
      writeFileSync(join(root, 'a.zarr/zarr.json'), JSON.stringify(metadata));
      writeFileSync(join(root, 'a.zarr/c.0'), Buffer.from(Int32Array.of(1, 1, 298).buffer).swap32());
      expect(asArray('a.zarr', { root }).toList()).toEqual([1, 2, 300]);
    } finally {
      rmSync(root, { recursive: true });
    }
  });

  test('an HDF5 enum whose shared description is larger than 4 KiB is read', () => {
    expect(asArray(['large-shared-enum.h5', '/d'], { root: files }).toList()).toEqual([0, 1, 399]);
  });

  test('the shape and dtype of a dataset with lzf compression are validated', () => {
    const array = asArray(['lzf.h5', '/d'], { root: files, shape: '100, 3', dtype: 'int32' });
    expect([...array.shape]).toEqual([100, 3]);
  });
});

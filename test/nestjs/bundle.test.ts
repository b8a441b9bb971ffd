// In a bundle, class-transformer's files cannot be loaded from node_modules.
import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const contents = `
  import 'reflect-metadata';
  import { Controller, Get, Module } from '@nestjs/common';
  import { ExternalContextCreator, NestFactory } from '@nestjs/core';
  import { Exclude } from 'class-transformer';
  import { createModel, t } from 'modelith';
  import { ModelithModule } from 'modelith/nestjs';

  const Member = createModel('Member', { name: t.string(), pin: t.string() });
  Exclude()(Member.prototype, 'pin');
  class Members {
    show() {
      return { member: Member.modelValidate({ name: 'Ada', pin: '4711' }) };
    }
  }
  Get()(Members.prototype, 'show', Object.getOwnPropertyDescriptor(Members.prototype, 'show'));
  Controller()(Members);
  class App {}
  Module({ imports: [ModelithModule.forRoot()], controllers: [Members] })(App);

  NestFactory.createApplicationContext(App, { logger: false }).then(async (app) => {
    const members = app.get(Members);
    const show = app.get(ExternalContextCreator).create(members, members.show, 'show');
    console.log(JSON.stringify(await show({ headers: {} }, {})));
  });`;

test.each([
  ['beside node_modules', join(__dirname, '../..')],
  ['on its own', tmpdir()],
])('a leftover @Exclude() hides its field in a bundled application that runs %s', (_, cwd) => {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: __dirname },
    external: ['@nestjs/websockets*', '@nestjs/microservices*', '@nestjs/platform-express'],
    tsconfig: join(__dirname, '../../tsconfig.base.json'),
    bundle: true,
    keepNames: true,
    platform: 'node',
    logLevel: 'error',
    write: false,
  });
  const printed = execFileSync(process.execPath, { input: outputFiles[0].text, cwd, encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual({ member: { name: 'Ada' } });
});

// Excluded fields stay hidden wherever a handler's result holds a model.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ClassSerializerInterceptor, Controller, Get, Sse, UseInterceptors } from '@nestjs/common';
import { ModelithModule } from 'modelith/nestjs';
import { of } from 'rxjs';
import { Point, User } from './models.js';
import { describeApp } from './support.js';

class Anonymous extends User {
  override toJSON() {
    return { id: this.id };
  }
}

const point = () => Object.assign(new Point(), { x: 1 });
const ada = { id: 1, name: 'Ada' };
const events = () =>
  of({ data: point() }, { data: [User.modelCreate(ada)] }, { data: Anonymous.modelCreate(ada) }, { data: { n: 1 } });

@Controller()
class ResultsController {
  @Sse('events') events() {
    return events();
  }
  @Sse('serialized-events') @UseInterceptors(ClassSerializerInterceptor) serializedEvents() {
    return events();
  }
  @Get('collections') @UseInterceptors(ClassSerializerInterceptor) collections() {
    return { map: new Map([['a', point()]]), set: new Set([User.modelCreate(ada)]) };
  }
}

describeApp('returned models', { imports: [ModelithModule.forRoot()], controllers: [ResultsController] }, (client) => {
  for (const path of ['events', 'serialized-events']) {
    test(`server-sent events are dumped by field name: /${path}`, async () => {
      const text: string = await client.ok(`GET /${path}`);
      assert.deepEqual(
        Array.from(text.matchAll(/^data: (.*)/gm), ([, data]) => JSON.parse(data)),
        [{ x: 1 }, [{ ...ada, nickname: null }], { id: 1 }, { n: 1 }],
      );
    });
  }

  test('ClassSerializerInterceptor gets dumps inside maps and sets', async () => {
    assert.deepEqual(await client.ok('GET /collections'), {
      map: { a: { x_pos: 1 } },
      set: [{ id: 1, full_name: 'Ada', nickname: null }],
    });
  });
});

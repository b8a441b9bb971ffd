import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sValidator } from '@hono/standard-validator';
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { FormApi } from '@tanstack/form-core';
import { initTRPC } from '@trpc/server';
import { Hono } from 'hono';
import { testClient } from 'hono/testing';
import {
  BaseModel,
  createModel,
  type Defaulted,
  Field,
  type InferInput,
  ModelValidator,
  standardSchema,
  t,
  toPlain,
  ValueError,
} from 'modelith';
import { createFormControl } from 'react-hook-form';

export class Guest extends BaseModel {
  @Field(t.string({ minLength: 2 })) name!: string;
  @Field(t.boolean()) vegan: Defaulted<boolean> = false;
}

export class Booking extends BaseModel {
  @Field(t.email()) email!: string;
  @Field(t.string()) confirmEmail!: string;
  @Field(t.array(Guest)) guests!: Guest[];
  @Field(t.int({ ge: 1 })) nights: Defaulted<number> = 1;
  @Field(t.optional(t.string())) note?: string;

  @ModelValidator({ fields: ['email', 'confirmEmail'], at: 'confirmEmail' })
  emailsMatch(): void {
    if (this.email !== this.confirmEmail) throw new ValueError('differs');
  }

  beds(): number {
    return this.guests.length * this.nights;
  }
}

// These are exported so that the compiler must write their types to a declaration file.
export const booking = standardSchema(Booking);
export const Page = createModel('Page', { number: t.string().after(Number), size: [t.int(), { default: 20 }] });
export const page = standardSchema(Page);
export const listOf = <Item extends Parameters<typeof t.array>[0]>(item: Item) => t.object({ items: t.array(item) });

const valid = { email: 'a@example.com', confirmEmail: 'a@example.com', guests: [{ name: 'Ada' }] };
const invalid = { ...valid, confirmEmail: '', guests: [{ name: 'A' }] };

test('TanStack Form shows each error at its field, and submits valid values', async () => {
  const defaultValues: InferInput<typeof Booking> = invalid;
  let beds;
  const form = new FormApi({
    defaultValues,
    validators: { onSubmit: booking },
    onSubmit: ({ value }) => void (beds = Booking.modelValidate(value).beds()),
  });
  form.mount();
  await form.handleSubmit();
  assert.deepEqual(Object.keys(form.state.errorMap.onSubmit ?? {}), ['guests[0].name', 'confirmEmail']);
  form.reset(valid);
  await form.handleSubmit();
  assert.equal(beds, 1);

  // Default values need no annotation if the model requires all of them.
  new FormApi({ defaultValues: { name: '' }, validators: { onChange: standardSchema(Guest) } });
  // @ts-expect-error -- the form holds a number where the model reads a string
  new FormApi({ defaultValues: { name: 0 }, validators: { onChange: standardSchema(Guest) } });
  // @ts-expect-error -- there is no such field
  form.getFieldValue('guests[0].nam');
});

test('React Hook Form takes plain data and submits an instance', async () => {
  const form = createFormControl({ resolver: standardSchemaResolver(booking), defaultValues: invalid });
  let failed;
  await form.handleSubmit(
    () => assert.fail('The form is invalid.'),
    (errors) => (failed = Object.keys(errors)),
  )();
  assert.deepEqual(failed, ['guests', 'confirmEmail']);

  const typed = createFormControl({ resolver: standardSchemaResolver(booking) });
  typed.reset(valid);
  typed.setValue('nights', 3);
  let beds;
  await typed.handleSubmit((submitted) => (beds = submitted.beds()))();
  assert.equal(beds, 3);

  // @ts-expect-error -- a name is a string
  typed.setValue('guests.0.name', 1);
  // @ts-expect-error -- a method is not a field
  typed.register('beds');
});

test('a tRPC caller may leave out defaults, but not required fields', async () => {
  const { router, procedure } = initTRPC.create();
  const caller = router({
    book: procedure.input(booking).mutation(({ input }) => toPlain(input)),
    offset: procedure.input(page).query(({ input }) => input.number * input.size),
  }).createCaller({});
  const booked = await caller.book({ ...valid, note: undefined });
  const vegan: boolean | undefined = booked.guests[0]?.vegan;
  assert.deepEqual([booked.nights + 1, vegan], [2, false]);
  assert.equal(await caller.offset({ number: '2' }), 40);

  // @ts-expect-error -- guests is required
  await assert.rejects(caller.book({ email: valid.email, confirmEmail: valid.email }));
  // @ts-expect-error -- so is the name of each
  await assert.rejects(caller.book({ ...valid, guests: [{ vegan: true }] }));
  // @ts-expect-error -- the type reads a string, although it produces a number
  await assert.rejects(caller.offset({ number: 2 }));
  // @ts-expect-error -- a dump has no methods
  assert.equal(booked.beds, undefined);
});

test("Hono's client is typed by the input, and its handler by the instance", async () => {
  const app = new Hono().post('/bookings', sValidator('json', booking), (context) =>
    context.json({ beds: context.req.valid('json').beds() }),
  );
  const { bookings } = testClient(app);
  assert.deepEqual(await (await bookings.$post({ json: { ...valid, nights: 2 } })).json(), { beds: 2 });

  // @ts-expect-error -- nights is a number
  assert.equal((await bookings.$post({ json: { ...valid, nights: 'two' } })).status, 400);
  // @ts-expect-error -- email is required
  assert.equal((await bookings.$post({ json: { confirmEmail: '', guests: [] } })).status, 400);
});

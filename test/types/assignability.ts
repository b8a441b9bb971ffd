// What a type reads is extra information: it must never make two types with the same output incompatible.
import type { StandardSchemaV1 } from '@standard-schema/spec';
import {
  BaseModel,
  createModel,
  type ErrorContext,
  Field,
  type InferInput,
  type Message,
  type MessageInfo,
  type Messages,
  type ModelClass,
  RootModel,
  t,
  TypeAdapter,
} from 'modelith';
import { type ModelithOptions, ModelPipe, type ModelPipeOptions } from 'modelith/nestjs';
import { expectType } from './expect-type';

// Message functions

declare const info: MessageInfo;
export function callMessage({ missing }: Messages): string[] {
  if (typeof missing !== 'function') return [];
  const withContext: (ctx: ErrorContext) => string = missing;
  const withInfo: (ctx: ErrorContext, info: MessageInfo) => string = missing;
  return [missing({}), missing({}, info), withContext({}), withInfo({}, info)];
}

const translate = (_context: object, language = 'en'): string => language;
const locate = (_context: ErrorContext, { loc }: MessageInfo): string => loc.join('.');
export const messages: Messages = {
  missing: translate,
  int_type: locate,
  too_short: (ctx) => {
    expectType(ctx).toBe<ErrorContext>();
    return '';
  },
  too_long: (_ctx, second) => {
    expectType(second).toBe<MessageInfo>();
    return '';
  },
  string_type: (_ctx, { loc }) => loc.map((key) => `[${key}]`).join(''),
};
// @ts-expect-error A required second parameter receives the info.
export const wrongParameter: Message = (_context: object, language: string) => language;
// @ts-expect-error A message is text.
export const wrongResult: Message = () => 1;

// Types and adapters

export let type = t.string();
type = t.int().after(String);
export let list = t.array(t.int());
list = t.json(t.array(t.int()));

export let text = new TypeAdapter(t.string());
text = new TypeAdapter(t.int().after(String));
// @ts-expect-error The output differs.
text = new TypeAdapter(t.int());

export let page = new TypeAdapter(t.object({ size: t.int() }));
page = new TypeAdapter(t.object({ size: [t.int(), { default: 10 }] }));

export const lists = [new TypeAdapter(t.array(t.int()))];
lists.push(new TypeAdapter(t.json(t.array(t.int()))));
export const byName = new Map([['plain', new TypeAdapter(t.array(t.int()))]]);
byName.set('json', new TypeAdapter(t.json(t.array(t.int()))));

const parsed = new TypeAdapter(t.string().after(Number));
expectType(null as unknown as StandardSchemaV1.InferInput<typeof parsed>).toBe<string>();
export const asNumbers: TypeAdapter<number> = parsed;
export const asAnything: TypeAdapter = parsed;
export const outputOf = <Output>(adapter: TypeAdapter<Output>): StandardSchemaV1<unknown, Output> => adapter;
expectType(outputOf(parsed)).toBe<StandardSchemaV1<unknown, number>>();

// Models

export let Page = createModel('Page', { size: t.int() });
Page = createModel('DefaultPage', { size: [t.int(), { default: 10 }] });
Page = createModel('TextPage', { size: t.string().after(Number) });
class Declared extends BaseModel {
  @Field(t.int()) size!: number;
}
Page = Declared;
// @ts-expect-error The instances differ.
Page = createModel('Named', { size: t.string() });

export let pages = new TypeAdapter(Page);
pages = new TypeAdapter(createModel('DefaultPage', { size: [t.int(), { default: 10 }] }));
pages = new TypeAdapter(Declared);

export let Ids = RootModel(t.array(t.int()));
Ids = RootModel(t.json(t.array(t.int())));

export const Parsed = createModel('Parsed', { size: t.string().after(Number) });
export const parsedInput: InferInput<typeof Parsed> = { size: '1' };

// @ts-expect-error There is no field `email`, and the expected type must not invent a computed one.
export const User: ModelClass<BaseModel & { id: number; email: string }> = createModel('User', { id: t.int() });
export const Greeter: ModelClass<BaseModel & { id: number; label: string }> = createModel(
  'Greeter',
  { id: t.int() },
  { computedFields: { label: { type: t.string(), get: ({ id }) => `#${id}` } } },
);

// The options of the NestJS module, typed with the application's own request, also fit a pipe.

const options: ModelithOptions<{ user: string }> = { errorFormat: 'nest' };
export const pipeOptions: ModelPipeOptions = options;
export const pipe = new ModelPipe(options);

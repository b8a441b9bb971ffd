/** The declarations that the forms refer to. */
export const PRELUDE = `
import { type Decimal, decimal } from 'modelith/decimal';
import { awareDatetime, date, duration, naiveDatetime, type Temporal, time } from 'modelith/temporal';
export enum Color { Red = 'red', Green = 'green' }
export enum Level { Low, High = 5, Top }
export enum Flag { A = 1 << 0, B = 1 << 1, Both = A | B }
export const Sku = t.string({ pattern: /^[A-Z]{3}$/ });
export const Types = { percent: t.int({ ge: 0, le: 100 }) };
export const SIZES = ['s', 'm'] as const;
export const ROLES = { admin: 'a', user: 'u' } as const;
export const LIMIT = 10;
export const Made = createModel('Made', { id: t.int() });
export interface Point { x: number; y?: Int }
export interface Labelled extends Point { /** What is shown. */ label: string }
export interface Merged { x: number }
export interface Merged { label: string }
export interface Tree { x: number; children?: Tree[] }
export const TreeTwin: Type<any> = t.object({ x: t.number(), children: t.optional(t.array(t.lazy(() => TreeTwin))) });
export type Nested = string | Nested[];
export const NestedTwin: Type<any> = t.union([t.string(), t.array(t.lazy(() => NestedTwin))]);
export type Box<T = string> = { value: T };
export type Maybe<T> = T | null;
export type Nullable<T> = { [Key in keyof T]: T[Key] | null };
export type Event = { kind: 'card'; x: number } | { kind: 'cash' };
export namespace Shop { export type Id = Int; export class Cart extends AutoModel { id!: Id } }
export class Card extends AutoModel { kind!: 'card'; x!: number }
export class Cash extends AutoModel { readonly kind = 'cash' }
export class User extends BaseModel { @Field(t.int()) id!: number; @Field(t.string(), { alias: 'label' }) name!: string }
export class Page<T> extends AutoModel { items: T[] = [] }
const PointTwin = t.object({ x: t.number(), y: t.optional(t.int()) });
`;

/** A property without its name, and the type of its explicit twin. */
export const FORMS: [string, string][] = [
  ['!: string', 't.string()'],
  ['!: number', 't.number()'],
  ['!: boolean', 't.boolean()'],
  ['!: true | false', 't.boolean()'],
  ['!: bigint', 't.bigint()'],
  ['!: null', 't.null()'],
  ['!: any', 't.any()'],
  ['!: unknown', 't.unknown()'],
  ['!: object', 't.record(t.string(), t.unknown())'],
  ['!: Int', 't.int()'],
  ['!: PositiveInt', 't.int({ gt: 0 })'],
  ['!: Email', 't.email()'],
  ['!: Uuid', 't.uuid()'],
  ['!: Url', 't.url()'],
  ['!: HttpUrl', 't.httpUrl()'],
  ['!: IsoDate', 't.isoDate()'],
  ['!: JsonValue', 't.jsonValue()'],
  ['!: Complex', 't.complex()'],
  ['!: Date', 't.datetime()'],
  ['!: Uint8Array', 't.bytes()'],
  ['!: File', 't.file()'],
  ['!: Decimal', 'decimal()'],
  ['!: Temporal.PlainDate', 'date()'],
  ['!: Temporal.PlainTime', 'time()'],
  ['!: Temporal.PlainDateTime', 'naiveDatetime()'],
  ['!: Temporal.ZonedDateTime', 'awareDatetime()'],
  ['!: Temporal.Duration', 'duration()'],
  ['!: Secret<string>', 't.secret()'],
  ['!: Secret<Int>', 't.secret(t.int())'],
  ["!: 'red' | 'green'", "t.literal('red', 'green')"],
  ['!: -1 | 7 | true', 't.literal(-1, 7, true)'],
  ['!: 7n', 't.literal(7n)'],
  ['!: `${Color}`', "t.literal('red', 'green')"],
  ['!: Color', 't.enum(Color)'],
  ['!: Level', 't.enum(Level)'],
  ['!: Flag', 't.enum(Flag)'],
  ['!: Color.Red', 't.literal(Color.Red)'],
  ['?: string', 't.optional(t.string())'],
  ['!: string | undefined', 't.optional(t.string())'],
  ['!: string | null', 't.nullable(t.string())'],
  ['?: Maybe<Int>', 't.nullish(t.int())'],
  ['!: Int | string', 't.union([t.int(), t.string()])'],
  ["!: Int | 's' | 'm' | null", "t.nullable(t.union([t.int(), t.literal('s', 'm')]))"],
  ['!: Int[]', 't.array(t.int())'],
  ['!: readonly (Int | null)[]', 't.array(t.nullable(t.int()))'],
  ['!: ReadonlyArray<Array<Int>>', 't.array(t.array(t.int()))'],
  ['!: [Int, string]', 't.tuple([t.int(), t.string()])'],
  ['!: [first: Int, second?: string]', 't.tuple([t.int(), t.optional(t.string())])'],
  ['!: [Int, ...string[]]', 't.tuple([t.int()], { rest: t.string() })'],
  ['!: Set<Int>', 't.set(t.int())'],
  ['!: Map<string, Int>', 't.map(t.string(), t.int())'],
  ['!: Record<string, Int>', 't.record(t.string(), t.int())'],
  ['!: { [key: string]: Int }', 't.record(t.string(), t.int())'],
  ["!: Record<'x' | 'y', Int>", 't.object({ x: t.int(), y: t.int() })'],
  ["!: Partial<Record<'x' | 'y', Int>>", 't.object({ x: t.optional(t.int()), y: t.optional(t.int()) })'],
  [
    '!: { x: number; [key: string]: number }',
    "t.object({ x: t.number() }, { extra: 'allow', extraValues: t.number() })",
  ],
  ['!: Point', 'PointTwin'],
  [
    '!: Labelled',
    "t.object({ x: t.number(), y: t.optional(t.int()), label: [t.string(), { description: 'What is shown.' }] })",
  ],
  ['!: Merged', 't.object({ x: t.number(), label: t.string() })'],
  ['!: Tree', 'TreeTwin'],
  ['!: Nested', 'NestedTwin'],
  ['!: Box', 't.object({ value: t.string() })'],
  ['!: Box<Box<Int>>', 't.object({ value: t.object({ value: t.int() }) })'],
  ['!: Point & { label: string; y: 1 }', 't.object({ x: t.number(), y: t.literal(1), label: t.string() })'],
  ["!: Pick<Card, 'x'> & { y?: Int }", 'PointTwin'],
  ['!: Nullable<Point>', 't.object({ x: t.nullable(t.number()), y: t.nullish(t.int()) })'],
  ['!: keyof Point', "t.literal('x', 'y')"],
  ['!: keyof typeof Color', "t.literal('Red', 'Green')"],
  ["!: Point['y']", 't.optional(t.int())'],
  ["!: Card['kind']", "t.literal('card')"],
  ['!: (typeof SIZES)[number]', "t.literal('s', 'm')"],
  ['!: (typeof ROLES)[keyof typeof ROLES]', "t.literal('a', 'u')"],
  ['!: Partial<Point>', 't.object({ x: t.optional(t.number()), y: t.optional(t.int()) })'],
  ['!: Required<Point>', 't.object({ x: t.number(), y: t.int() })'],
  ["!: Pick<Labelled, 'x' | 'y'>", 'PointTwin'],
  ["!: Readonly<Omit<Labelled, 'label'>>", 'PointTwin'],
  ['!: NonNullable<Maybe<Int>>', 't.int()'],
  ['!: Exclude<Color, Color.Red>', 't.literal(Color.Green)'],
  ["!: Extract<Event, { kind: 'cash' }>", "t.object({ kind: t.literal('cash') })"],
  [': Defaulted<Int> = 1', 't.int()'],
  ["!: Brand<Uuid, 'UserId'>", 't.uuid()'],
  ['!: Infer<typeof Sku>', 'Sku'],
  ['?: Infer<typeof Types.percent>[]', 't.optional(t.array(Types.percent))'],
  ['!: InstanceType<typeof Made>', 'Made'],
  ['!: User', 'User'],
  ['!: Shop.Cart', 'Shop.Cart'],
  ['!: Page<User>', 'parametrize(Page, User)'],
  ['!: Page<Page<Int>>', 'parametrize(Page, parametrize(Page, t.int()))'],
  ['!: Partial<User>', 'partial(User)'],
  ["!: Pick<User, 'name'>", "pick(User, ['name'])"],
  ["!: Omit<User, 'name'>", "omit(User, ['name'])"],
  ['!: Card | Cash', "t.union([Card, Cash], { discriminator: 'kind' })"],
  ['?: Card | Cash | null', "t.nullish(t.union([Card, Cash], { discriminator: 'kind' }))"],
  ['!: Card | User', 't.union([Card, User])'],
  [
    '!: Event',
    "t.union([t.object({ kind: t.literal('card'), x: t.number() }), t.object({ kind: t.literal('cash') })], { discriminator: 'kind' })",
  ],
  [" = 'text'", 't.string()'],
  [' = -1', 't.number()'],
  [' = 60 * LIMIT', 't.number()'],
  [' = false', 't.boolean()'],
  [' = Color.Red', 't.enum(Color)'],
  [" = 's' as const", "t.literal('s')"],
  [" = ['s']", 't.array(t.string())'],
  [' = [] as Int[]', 't.array(t.int())'],
  [' = { x: 1 }', 't.object({ x: t.number() })'],
  [' = new Secret(1)', 't.secret(t.number())'],
  [' = new Date(0)', 't.datetime()'],
  [' = new Map<string, Int>()', 't.map(t.string(), t.int())'],
  [' = new Set<Color>()', 't.set(t.enum(Color))'],
];

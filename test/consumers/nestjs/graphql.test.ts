import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { ApolloDriver } from '@nestjs/apollo';
import { type INestApplication, type Type, ValidationPipe } from '@nestjs/common';
import {
  Args,
  ArgsType,
  Field as GqlField,
  GraphQLModule,
  InputType,
  Int,
  ObjectType,
  Parent,
  PartialType as GqlPartialType,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { Field, Model, t } from 'modelith';
import { ModelithModule, type ModelithOptions, ModelPipe, PartialType } from 'modelith/nestjs';
import { type Client, create, listen, logged } from './support.js';

@InputType()
@Model()
class BookInput {
  @GqlField() @Field(t.string({ minLength: 2, stripWhitespace: true })) title!: string;
  @GqlField(() => Date, { nullable: true }) @Field(t.nullish(t.datetime())) printed?: Date | null;
}

@ArgsType()
@Model()
class PageArgs {
  @GqlField(() => Int, { nullable: true }) @Field(t.int({ ge: 1 })) page: number = 1;
}

@ObjectType()
@Model()
class Book {
  @GqlField() @Field(t.string(), { alias: 'book_title' }) title!: string;
}

@InputType()
class BookPatch extends GqlPartialType(BookInput) {}

const contextual = t.string().after((text, info) => `${text} ${info.context}`);

@Resolver(() => Book)
class BooksResolver {
  @Query(() => Book) book(@Args('input') input: BookInput) {
    assert.ok(input instanceof BookInput);
    return Object.assign(new Book(), { title: `${input.title} ${input.printed?.getUTCFullYear()}` });
  }
  @Query(() => String) search(@Args('filter', { nullable: true }) filter?: BookInput) {
    return String(filter?.title ?? filter);
  }
  @Query(() => Int) count(
    @Args('books', { type: () => [BookInput] }, new ModelPipe(t.array(BookInput))) books: BookInput[],
    @Args() { page }: PageArgs,
  ) {
    return books.length * page;
  }
  @Query(() => String) patch(@Args('patch', new ModelPipe(PartialType(BookInput))) patch: BookPatch) {
    return JSON.stringify(patch);
  }
  @Query(() => String) greet(@Args('text', new ModelPipe(contextual)) text: string) {
    return text;
  }
  @ResolveField(() => Int) chapter(@Parent() _book: Book, @Args() { page }: PageArgs) {
    return page;
  }
}

async function start(options: ModelithOptions, ...resolvers: Type[]) {
  const graphql = GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    graphiql: false,
    playground: false,
  } as never);
  const app = await create({ imports: [graphql, ModelithModule.forRoot(options)], providers: resolvers });
  return app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
}

describe('GraphQL', () => {
  let app: INestApplication;
  let client: Client;
  const query = async (text: string) =>
    (await client.send('POST /graphql', { query: `{ ${text} }` }, { 'x-name': 'Ada' })).body;
  async function errors(text: string) {
    const [{ extensions }] = (await query(text)).errors;
    assert.equal(extensions.code, 'BAD_USER_INPUT');
    return extensions.detail.map(({ loc, type }: { loc: unknown[]; type: string }) => `${loc.join('.')} ${type}`);
  }

  before(async () => {
    logged.length = 0;
    app = await start({ erasedTypes: 'error', context: ({ request }) => request?.headers['x-name'] }, BooksResolver);
    client = await listen(app);
  });
  after(() => app.close());

  test('an argument becomes an instance, and a result keeps its field names', async () => {
    assert.deepEqual(await query('book(input: { title: " Emma ", printed: "1815-12-23T00:00:00Z" }) { title }'), {
      data: { book: { title: 'Emma 1815' } },
    });
  });

  test('errors are GraphQL errors that list all arguments, and nothing is logged', async () => {
    assert.deepEqual(await errors('book(input: { title: "E" }) { title }'), ['args.input.title string_too_short']);
    assert.deepEqual(await errors('count(books: [{ title: "E" }], page: 0)'), [
      'args.books.0.title string_too_short',
      'args.page greater_than_equal',
    ]);
    assert.match((await query('search(filter: { title: "E" })')).errors[0].message, /filter\.title: /);
    assert.deepEqual(logged, []);
  });

  test('a nullable argument may be left out or null', async () => {
    assert.deepEqual((await query('a: search, b: search(filter: null), c: search(filter: { title: "Emma" })')).data, {
      a: 'undefined',
      b: 'null',
      c: 'Emma',
    });
  });

  test('the arguments of a field resolver are validated', async () => {
    const book = 'book(input: { title: "Emma" })';
    assert.deepEqual((await query(`${book} { chapter }`)).data, { book: { chapter: 1 } });
    assert.deepEqual(await errors(`${book} { chapter(page: 0) }`), ['args.page greater_than_equal']);
  });

  test("an input type from GraphQL's mapped types gets its rules from a ModelPipe", async () => {
    assert.deepEqual((await query('patch(patch: {})')).data, { patch: '{}' });
    assert.deepEqual(await errors('patch(patch: { title: "a" })'), ['args.patch.title string_too_short']);
  });

  test('validators get the context', async () => {
    assert.deepEqual((await query('greet(text: "Hello")')).data, { greet: 'Hello Ada' });
  });

  test("errorFormat: 'nest' gives the error of ValidationPipe, in a second application with the same resolver", async (context) => {
    const second = await start({ errorFormat: 'nest' }, BooksResolver);
    context.after(() => second.close());
    const { body } = await (await listen(second)).send('POST /graphql', { query: '{ search(filter: { title: "" }) }' });
    const { code, originalError } = body.errors[0].extensions;
    assert.deepEqual([code, originalError.statusCode, originalError.message.length], ['BAD_REQUEST', 400, 1]);
  });

  test('a list of models without a ModelPipe is reported at start-up', async () => {
    @Resolver()
    class ListsResolver {
      @Query(() => Int) total(
        @Args('ids', { type: () => [Int] }) ids: number[],
        @Args('books', { type: () => [BookInput] }) books: BookInput[],
      ) {
        return ids.length + books.length;
      }
    }
    const lists = await start({ erasedTypes: 'error' }, BooksResolver, ListsResolver);
    await assert.rejects(lists.init(), ({ message }: Error) => {
      assert.deepEqual(message.match(/\w+Resolver.*/g), ['ListsResolver.total, parameter 2']);
      return true;
    });
    await lists.close();
  });

  test('so is a nullable union, and an input type that nests a model or is derived from one', async () => {
    @InputType()
    class Shelf {
      @GqlField(() => [BookInput]) books!: BookInput[];
    }
    @InputType()
    class TallShelf extends Shelf {}
    @ArgsType()
    class RoomArgs {
      @GqlField(() => TallShelf) shelf!: TallShelf;
    }
    @Resolver()
    class MixedResolver {
      @Query(() => String) union(@Args('book', { type: () => BookInput, nullable: true }) book: BookInput | null) {
        return String(book);
      }
      @Query(() => Int) shelves(@Args('shelves', { type: () => [Shelf] }) shelves: Shelf[]) {
        return shelves.length;
      }
      @Query(() => Int) room(@Args() { shelf }: RoomArgs) {
        return shelf.books.length;
      }
      @Query(() => String) derived(@Args('patch') patch: BookPatch) {
        return String(patch.title);
      }
    }
    const mixed = await start({ erasedTypes: 'error' }, BooksResolver, MixedResolver);
    await assert.rejects(mixed.init(), ({ message }: Error) => {
      assert.deepEqual(message.match(/(?<=MixedResolver\.).*/g), [
        'union, parameter 1',
        'derived, parameter 1: BookPatch is derived from BookInput',
        'shelves, parameter 1: Shelf.books holds BookInput',
        'room, parameter 1: TallShelf.books holds BookInput',
      ]);
      return true;
    });
    await mixed.close();
  });
});

import {
  BaseModel,
  createModel,
  Field,
  FieldSerializer,
  FieldValidator,
  forgetModule,
  Model,
  t,
  TypeAdapter,
} from 'modelith';
import { errorsOf, inBothEngines, usageCodeOf } from './support';

inBothEngines(() => {
  @Model({ extra: 'forbid', strToLower: true })
  class Animal extends BaseModel {
    @Field(t.string(), { alias: 'NAME' }) name;
    @Field(t.int()) legs = 4;
  }

  test('fields and configuration are inherited, and single settings overridden', () => {
    @Model({ extra: 'ignore' })
    class Dog extends Animal {
      @Field(t.string()) breed;
    }
    class Puppy extends Dog {}
    const puppy = Puppy.modelValidate({ breed: 'PUG', NAME: 'Rex', x: 1 });
    expect(puppy).toBeInstanceOf(Puppy);
    expect(puppy.modelDumpJson()).toBe('{"name":"rex","legs":4,"breed":"pug"}');
  });

  test('a redeclared field is replaced whole, keeps its place, and leaves the parent as it was', () => {
    class Bird extends Animal {
      @Field(t.boolean()) flies = true;
      @Field(t.literal(2)) legs;
      @Field(t.string()) name = 'bird';
    }
    expect(errorsOf(() => Bird.modelValidate({}))).toEqual(['legs: missing']);
    expect(Bird.modelValidate({ legs: 2 }).modelDumpJson({ byAlias: true })).toBe(
      '{"name":"bird","legs":2,"flies":true}',
    );
    expect(Animal.modelValidate({ NAME: 'a' })).toEqual({ name: 'a', legs: 4 });
    expect(Object.keys(Animal.modelFields)).toEqual(['name', 'legs']);
  });

  test('siblings share nothing', () => {
    class Left extends Animal {
      @Field(t.int()) left = 1;
    }
    class Right extends Animal {
      @Field(t.int()) right = 2;
    }
    expect([Left, Right].map((model) => Object.keys(model.modelFields).at(2))).toEqual(['left', 'right']);
  });

  test('a default that differs each time is not taken for an override', () => {
    let serial = 0;
    class Stamped extends BaseModel {
      @Field(t.int()) id = serial++;
    }
    class Event extends Stamped {}
    expect(Event.modelValidate({ id: -1 }).id).toBe(-1);
  });

  test('nor is one that has few values, or depends on the class', () => {
    let toss = 0;
    class Base extends BaseModel {
      @Field(t.int()) coin = (toss = (toss * 75 + 74) % 65537) % 2;
      @Field(t.string()) kind = this.constructor.name;
    }
    class Sub extends Base {}
    expect(Sub.modelValidate({ coin: 1 })).toEqual({ coin: 1, kind: 'Sub' });
  });

  test('an override is detected with two instances of the subclass, and leaves the class unchanged', () => {
    let instances = 0;
    class Spider extends Animal {
      legs = 8;
      serial = instances++;
    }
    expect(usageCodeOf(() => Spider.modelValidate({}))).toBe('model-field-overridden');
    expect(instances).toBe(2);
    expect(Object.getPrototypeOf(Spider)).toBe(Animal);
  });

  test('BaseModel as a type takes an instance of any model', () => {
    class Envelope extends BaseModel {
      @Field(BaseModel) body;
    }
    expect(Envelope.modelCreate({ body: Animal.modelCreate({ name: 'a' }) }).modelDumpJson()).toBe(
      '{"body":{"name":"a","legs":4}}',
    );
    expect(errorsOf(() => Envelope.modelValidate({ body: {} }))).toEqual(['body: is_instance_of']);
  });

  test('mixins add fields', () => {
    const versioned = (base) => {
      class Versioned extends base {
        @Field(t.int()) version = 1;
      }
      return Versioned;
    };
    class Pet extends versioned(Animal) {}
    expect(Pet.modelValidate({ NAME: 'a', version: '2' })).toEqual({ name: 'a', legs: 4, version: 2 });
  });

  test('static modelConfig works as @Model does', () => {
    class Strict extends BaseModel {
      static modelConfig = { strict: true };
      @Field(t.int()) id;
    }
    class Closed extends Strict {
      static modelConfig = { extra: 'forbid' };
    }
    expect(errorsOf(() => Closed.modelValidate({ id: '1', x: 1 }))).toEqual(['id: int_type', 'x: extra_forbidden']);
  });

  test('the name and title of errors are those of the subclass', () => {
    class Cat extends Animal {}
    expect(Cat.modelSafeValidate({}).error.title).toBe('Cat');
  });

  test('an instance of a subclass is kept, and dumped with the declared fields unless asked', () => {
    class Spy extends Animal {
      @Field(t.string()) code = '007';
    }
    class Zoo extends BaseModel {
      @Field(Animal) declared;
      @Field(t.serializeAsAny(Animal)) open;
    }
    const spy = Spy.modelCreate({ name: 'a' });
    const zoo = Zoo.modelCreate({ declared: spy, open: spy });
    expect(zoo.declared).toBe(spy);
    expect(zoo.modelDumpJson()).toBe('{"declared":{"name":"a","legs":4},"open":{"name":"a","legs":4,"code":"007"}}');
    expect(zoo.modelDump({ serializeAsAny: true }).declared.code).toBe('007');
  });

  describe('an abstract model', () => {
    @Model({ abstract: true })
    abstract class Shape extends BaseModel {
      @Field(t.string()) label = '';
      abstract area(): number;
    }
    class Square extends Shape {
      @Field(t.number()) side;
      area() {
        return this.side ** 2;
      }
    }

    test('has no instances of its own', () => {
      expect(usageCodeOf(() => Shape.modelValidate({}))).toBe('abstract-model-instantiated');
      expect(usageCodeOf(() => Shape.modelConstruct({}))).toBe('abstract-model-instantiated');
    });

    test('accepts those of its subclasses', () => {
      const square = Square.modelValidate({ side: 3 });
      expect(new TypeAdapter(t.array(Shape)).validate([square])[0].area()).toBe(9);
    });
  });

  test('an instance method does not override a static one of its name', () => {
    class Base extends BaseModel {
      @Field(t.int()) size;
      @FieldValidator('size') static convert(size) {
        return size + 1;
      }
    }
    class Sub extends Base {
      @FieldSerializer('size') convert(size) {
        return size * 10;
      }
    }
    expect(Sub.modelCreate({ size: 1 }).modelDump()).toEqual({ size: 20 });
  });

  test('a name in the type of extra values is resolved for the class that set it', () => {
    forgetModule('labels');
    createModel('Label', { size: t.int() }, { module: 'labels' });
    const Base = createModel('Base', {}, { module: 'labels', config: { extra: 'allow', extraValues: t.ref('Label') } });
    const Sub = createModel('Sub', {}, { module: 'elsewhere', base: Base });
    expect(Sub.modelValidate({ a: { size: '1' } }).modelExtra).toEqual({ a: { size: 1 } });
  });
});

// The entry `modelith` everywhere but in a browser bundle, which gets `index.ts` alone.
import { useAllKinds, useCompiler } from '#core';
import { classText } from './classes/blueprint';
import { isMovable, lacksInitializer } from './classes/movable';
import { useGenerics } from './classes/generics';
import { methodSupport } from './schemas/class-schema';
import { ModelMethods } from './schemas/methods';

export * from './index';

useAllKinds();
methodSupport.provide(ModelMethods);
useGenerics();
classText.provide({ isMovable, lacksInitializer });
useCompiler();

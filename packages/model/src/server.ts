// The entry `modelith` everywhere but in a browser bundle, which gets `index.ts` alone.
import { useAllKinds, useCompiler } from '#core';
import { methodSupport } from './schemas/class-schema';
import { ModelMethods } from './schemas/methods';

export * from './index';

useAllKinds();
methodSupport.provide(ModelMethods);
useCompiler();

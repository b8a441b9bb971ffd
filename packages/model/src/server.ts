// The entry `modelith` everywhere but in a browser bundle, which gets `index.ts` alone.
import { useAllKinds, useCompiler } from '#core';

export * from './index';

useAllKinds();
useCompiler();

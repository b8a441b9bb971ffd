// The entry `modelith/core` everywhere but in a browser bundle.
import { useCompiler } from './compiler/compiler';
import { useAllKinds } from './kinds/all';

export * from './index';

useAllKinds();
useCompiler();

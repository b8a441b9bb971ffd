// The entry `modelith/core` in a browser bundle. Its users write core schemas themselves, so it loads every kind.
import { useAllKinds } from './kinds/all';

export * from './index';

useAllKinds();

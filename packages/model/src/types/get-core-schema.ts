// A bundler includes this module only if the application uses `getCoreSchema`, whose result may be of any kind.
import { useAllKinds } from '#core';

useAllKinds();

/** The key of a static method, `(handler) => coreSchema`, that makes a class usable as a type. */
export const getCoreSchema: unique symbol = Symbol.for('modelith.getCoreSchema');

export { Temporal } from 'temporal-polyfill';
export { date } from './types/date';
export { awareDatetime, naiveDatetime } from './types/datetime';
export { duration } from './types/duration';
export type { DurationOptions, MomentOptions, TemporalOptions } from './options';
export { time } from './types/time';

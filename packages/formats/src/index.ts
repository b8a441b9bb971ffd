export type { Format, FormatOptions } from './define';
export * from './identifiers';
export * from './internet';
export * from './regional';
export * from './text';

export type {
  ArrayBackend,
  ArraySource,
  AxisRange,
  Block,
  DescribeContext,
  OpenContext,
  ResolvedFile,
} from './backend';
export { type BlockRequest, lazyArray, type LazyArrayOptions } from './backends/lazy';
export { fromNpy, toNpy } from './api/npy';
export type { DtypeExpression } from './constraints/constraints';
export type { ArrayContext } from './config/context';
export type { DataOf, Dtype, DtypeName, ElementOf } from './elements/dtypes';
export type { Strided } from './array/layout';
export { fromLinkML, type LinkMLArray, type LinkMLDimension } from './api/linkml';
export { matchShapes } from './api/match-shapes';
export { NDArray } from './array/ndarray';
export type { NestedList } from './array/to-lists';
export type { AxisSelection } from './array/selection';
export { type ArrayConfiguration, configureArrays, type Zlib } from './config/settings';
export type { ShapeExpression } from './constraints/shape';
export { asArray, ndarray, type NDArrayOf, type NDArrayOptions } from './api/ndarray-type';

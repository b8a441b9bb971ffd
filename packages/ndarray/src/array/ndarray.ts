import type { ArraySource, AxisRange } from '../backend';
import { markAsFloats } from '../base/dump-markers';
import { invalidOption } from '../base/errors';
import { formatValue } from '../base/inspect';
import {
  type DataOf,
  type DtypeName,
  type DtypeOf,
  type ElementOf,
  isDtype,
  isFloat,
  slotsPerElement,
} from '../elements/dtypes';
import { sameElements } from '../elements/equal';
import { jsonReader } from '../elements/json';
import { allocate, elementReader, isStorageOf } from '../elements/storage';
import {
  checkElementLimit,
  copyToRowMajor,
  readShape,
  rowMajorData,
  sameShape,
  shapeOfRegion,
  sizeOf,
  type Strided,
  viewOf,
  wholeRegion,
  withShape,
} from './layout';
import { isInMemory, memorySource, rowMajorSource } from './memory-source';
import { type AxisSelection, checkIndex, regionOf } from './selection';
import { checkListLimit, type NestedList, toNestedLists } from './to-lists';

const BRAND = Symbol.for('modelith.NDArray');

/** Caches the `data` getter, so that `array.data[index]` in a loop does not copy or read the array each time. */
const dataCache = new WeakMap<object, DataOf>();

/** Reads a region from a source, and checks what the backend returned, since it may be user code. */
function readRegion(source: ArraySource, region: readonly AxisRange[]): Strided {
  const { dtype, backend } = source;
  const shape = shapeOfRegion(region);
  const size = sizeOf(shape);
  if (size === 0) return withShape({ data: allocate(dtype, 0) }, shape);
  if (isInMemory(source)) return viewOf(source.block, region);
  checkElementLimit(shape);
  const block = source.read(region);
  const length = size * slotsPerElement(dtype);
  if (!isStorageOf(dtype, block.data) || (block.stride === undefined && block.data.length < length))
    throw invalidOption(`The ${backend} backend was asked for ${size} elements of ${dtype}, and gave something else.`);
  return withShape(block, shape);
}

/**
 * An n-dimensional array in memory, in a file, or computed on demand. An array of models is `NDArray<'object', Model>`.
 * @example const red = image.pixels.get(0, 0, 0) / 255;
 */
export class NDArray<out Name extends DtypeName = DtypeName, out Element = ElementOf<Name>> {
  readonly shape: readonly number[];
  readonly dtype: DtypeOf<Name>;

  /** Wraps a source that a backend has opened. For lists and typed arrays, use `asArray`. */
  constructor(readonly source: ArraySource) {
    if (typeof (source as Partial<ArraySource> | undefined)?.read !== 'function' || !isDtype(source.dtype))
      throw invalidOption(`new NDArray() takes a backend's source, but got ${formatValue(source)}. Use asArray().`);
    this.shape = Object.freeze(readShape(source.shape));
    this.dtype = source.dtype as DtypeOf<Name>;
  }

  /** Makes `instanceof` also recognize arrays from another installed copy of this package. */
  static [Symbol.hasInstance](value: unknown): value is NDArray {
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(this.shape);
  }

  /**
   * All elements in row-major order. This is the array's own storage if it is already in that order. Otherwise the
   * elements are copied, or read from the file, on first access.
   */
  get data(): DataOf<Name> {
    const data = dataCache.get(this) ?? rowMajorData(this.source.dtype, this.toStrided());
    dataCache.set(this, data);
    return data;
  }

  /** Returns one element. Throws a `RangeError` unless there is exactly one in-bounds index per axis. */
  get(...index: number[]): Element {
    const { shape, source } = this;
    if (index.length !== shape.length)
      throw new RangeError(
        `An array of shape (${shape.join(', ')}) takes ${shape.length} indices, not ${index.length}.`,
      );
    for (let axis = 0; axis < shape.length; axis++) checkIndex(index[axis], axis, shape[axis]!);
    if (!isInMemory(source)) return this.slice(...index).get();
    const { data, stride, offset } = source.block;
    let position = offset;
    for (let axis = 0; axis < shape.length; axis++) position += index[axis]! * stride[axis]!;
    return elementReader(source.dtype, data)(position) as Element;
  }

  /** Returns one element as a number, for dtypes such as `'int'` that may hold bigints. Throws instead of rounding. */
  getNumber(...index: number[]): number {
    const element: unknown = this.get(...index);
    if (typeof element === 'number') return element;
    if (typeof element === 'bigint' && Number.isSafeInteger(Number(element))) return Number(element);
    throw new RangeError(
      `No number holds the element at [${index.join(', ')}] exactly: it is ${formatValue(element)}.`,
    );
  }

  /**
   * Selects part of the array. For an in-memory array the result is a view. Otherwise that part is read into memory.
   * @example video.slice(0, [10, 20], null, -1) // in NumPy: video[0, 10:20, :, -1]
   */
  slice(...selection: AxisSelection[]): NDArray<Name, Element> {
    const { data, shape, stride, offset } = readRegion(this.source, regionOf(selection, this.shape));
    const isKept = (_: number, axis: number): boolean => typeof selection[axis] !== 'number';
    const block = { data, shape: shape.filter(isKept), stride: stride.filter(isKept), offset };
    return new NDArray(memorySource(this.source.dtype, block));
  }

  /** Returns an in-memory copy that shares no storage with this array. */
  copy(): NDArray<Name, Element> {
    const { dtype } = this.source;
    const data = copyToRowMajor(dtype, this.toStrided());
    return new NDArray(rowMajorSource(dtype, data, this.shape));
  }

  /** Returns the flat data with its shape, stride and offset. An in-memory array is not copied. */
  toStrided(): Strided<DataOf<Name>> {
    return readRegion(this.source, wholeRegion(this.shape));
  }

  /** Returns the elements as nested lists. A zero-dimensional array gives a one-element list. */
  toList(): NestedList<Element> {
    checkListLimit(this.shape);
    const block = this.toStrided();
    return toNestedLists(block, elementReader(this.source.dtype, block.data)) as NestedList<Element>;
  }

  /** Returns nested lists for `JSON.stringify`. Integers outside the safe range become strings. */
  toJSON(): NestedList<unknown> {
    checkListLimit(this.shape);
    const block = this.toStrided();
    const read = jsonReader(this.source.dtype, block.data, false);
    const lists = toNestedLists(block, (position) => {
      const value = read(position);
      if (typeof value !== 'bigint') return value;
      return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    });
    return isFloat(this.source.dtype) ? markAsFloats(lists) : lists;
  }

  /** Whether both arrays have the same shape, dtype and elements, regardless of backend. NaN equals NaN. */
  equals(other: unknown): boolean {
    if (!(other instanceof NDArray) || other.dtype !== this.dtype || !sameShape(this.shape, other.shape)) return false;
    if (other.source === this.source) return true;
    const first = rowMajorData(other.dtype, this.toStrided());
    const second = rowMajorData(other.dtype, other.toStrided());
    return sameElements(other.dtype, first, second);
  }

  toString(): string {
    return `NDArray<${this.source.dtype}>(${this.shape.join(', ')})`;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** @internal Distinguishes the array from a plain object, so that reactive frameworks do not proxy it. */
  get [Symbol.toStringTag](): string {
    return 'NDArray';
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return isInMemory(this.source) ? this.toString() : `${this.toString()} in ${this.source.backend}`;
  }
}

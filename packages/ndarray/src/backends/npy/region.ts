import { columnMajorStride, rowMajorStride, shapeOfRegion, sizeOf } from '../../array/layout';
import type { AxisRange, Block } from '../../backend';
import { decodeElements } from '../../elements/binary';
import type { ByteReader } from '../../files/bytes';
import type { NpyHeader } from './header';

/** The size of the buffer through which short runs are read. */
const BUFFER_SIZE = 65_536;
/** Reading and discarding a gap of up to this many bytes is cheaper than another system call. */
const SMALL_GAP = 4096;

/**
 * Reads a region of a `.npy` file with few system calls and without loading the rest of the file.
 * The selected elements form equally long runs of adjacent bytes. Long runs are read straight into the result. Short
 * runs that are close together form a cluster, which is read through a buffer.
 */
export function readNpyRegion(reader: ByteReader, header: NpyHeader, region: readonly AxisRange[]): Block {
  const { encoding, isFortran, shape } = header;
  // A column-major file is a row-major file with its axes reversed.
  const ranges = isFortran ? region.toReversed() : region;
  const strides = rowMajorStride(isFortran ? shape.toReversed() : shape).map((stride) => stride * encoding.size);
  const firstByte = ranges.reduce((position, { start }, axis) => position + start * strides[axis]!, header.start);
  const axes = ranges
    .map(({ count, step }, axis) => ({ count, byteStep: step * strides[axis]! }))
    .filter(({ count }) => count > 1);
  // Merge the innermost axes into one run for as long as their elements are adjacent.
  let runLength = encoding.size;
  while (axes.at(-1)?.byteStep === runLength) runLength *= axes.pop()!.count;

  // Merge further axes into a cluster while the gaps stay small. The first `sparseAxes` axes remain outside it.
  let clusterLength = runLength;
  let sparseAxes = axes.length;
  for (; sparseAxes > 0 && axes[sparseAxes - 1]!.byteStep - clusterLength <= SMALL_GAP; sparseAxes--)
    clusterLength += (axes[sparseAxes - 1]!.count - 1) * axes[sparseAxes - 1]!.byteStep;

  const counts = shapeOfRegion(region);
  const bytes = new Uint8Array(sizeOf(counts) * encoding.size);
  const readBuffer = new Uint8Array(Math.min(clusterLength, BUFFER_SIZE));
  let [written, bufferStart, bufferEnd, clusterEnd] = [0, 0, 0, 0];
  const visit = (axis: number, position: number): void => {
    if (axis === sparseAxes) clusterEnd = position + clusterLength;
    if (axis < axes.length) {
      const { count, byteStep } = axes[axis]!;
      for (let index = 0; index < count; index++) visit(axis + 1, position + index * byteStep);
    } else if (runLength > SMALL_GAP) {
      reader.read(bytes.subarray(written, (written += runLength)), position);
    } else {
      if (position + runLength > bufferEnd) {
        bufferStart = position;
        // Stop at the end of the cluster, so that the read never passes the end of the file.
        bufferEnd = position + reader.read(readBuffer.subarray(0, clusterEnd - position), position).length;
      }
      for (let byte = 0; byte < runLength; byte++) bytes[written++] = readBuffer[position - bufferStart + byte]!;
    }
  };
  visit(0, firstByte);
  return { data: decodeElements(bytes, encoding), stride: isFortran ? columnMajorStride(counts) : undefined };
}

import { FormatError } from '../../base/errors';

/** Reads the little-endian fields of an HDF5 structure one after the other. */
export class Cursor {
  private position = 0;

  constructor(private readonly source: Uint8Array) {}

  get remaining(): number {
    return this.source.length - this.position;
  }

  bytes(length: number): Uint8Array {
    if (length > this.remaining) throw new FormatError("the dataset's header is cut off");
    this.position += length;
    return this.source.subarray(this.position - length, this.position);
  }

  skip(length: number): void {
    this.bytes(length);
  }

  /** Reads an unsigned integer of `width` bytes. */
  integer(width: number): number {
    return this.bytes(width).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** Reads a NUL-terminated name that is padded to a multiple of `alignment` bytes. */
  name(alignment: number): string {
    const end = this.source.indexOf(0, this.position);
    const length = end < 0 ? this.remaining : end - this.position;
    const padded = this.bytes(Math.ceil((length + 1) / alignment) * alignment);
    return new TextDecoder().decode(padded.subarray(0, length));
  }
}

import { brand } from '../base/brand';

function writePart(part: number): string {
  return Number.isFinite(part) ? String(part) : Number.isNaN(part) ? 'nan' : part > 0 ? 'inf' : '-inf';
}

/** A complex number. Its string and JSON forms use Python's notation: `1+2j`. */
export class Complex {
  static {
    brand(this, 'Complex');
  }

  constructor(
    readonly real: number,
    readonly imag = 0,
  ) {
    Object.freeze(this);
  }

  equals(other: Complex): boolean {
    return this.real === other.real && this.imag === other.imag;
  }

  toString(): string {
    const imaginary = `${writePart(this.imag)}j`;
    return this.real === 0 ? imaginary : `${writePart(this.real)}${this.imag < 0 ? '' : '+'}${imaginary}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

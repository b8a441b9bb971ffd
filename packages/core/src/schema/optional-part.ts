import { sharedByCopies } from '../base/copies';
import { UsageError } from '../errors/usage-error';

/**
 * Holds code that only some applications need. The builder or decorator that makes it necessary provides it, so that
 * the code which calls it does not bring it into every bundle.
 */
export class OptionalPart<Part> {
  #own: Part | undefined;
  /** A class from another installed copy may need a part that only that copy has loaded. */
  readonly #shared: { part?: Part };

  constructor(private readonly name: string) {
    this.#shared = sharedByCopies(name, () => ({}));
  }

  provide(part: Part): void {
    this.#own = this.#shared.part = part;
  }

  find(): Part | undefined {
    return this.#own ?? this.#shared.part;
  }

  get(): Part {
    const part = this.find();
    if (part !== undefined) return part;
    const message = `A type from an older copy of modelith uses ${this.name}, which this bundle left out. Update that copy.`;
    throw new UsageError('invalid-core-schema', message);
  }
}

import { entryOf } from '../base/caching';
import type { Shape } from './shape';

/** Numbers shapes so that those that are written alike, such as two `string[]`, get the same number. */
export class ShapeIds {
  readonly #ids = new Map<unknown, number>();

  of(shape: Shape): number {
    return entryOf(this.#ids, shape, () => this.#number(this.#keyOf(shape)));
  }

  ofList(shapes: readonly Shape[]): string {
    return shapes.map((shape) => this.of(shape)).join();
  }

  #number(key: unknown): number {
    return entryOf(this.#ids, key, () => this.#ids.size);
  }

  #keyOf(shape: Shape): unknown {
    switch (shape.kind) {
      case 'builder':
        return `${shape.entry} ${shape.name} ${shape.options} ${this.ofList(shape.parts)}`;
      case 'literal':
        return `literal ${typeof shape.value} ${shape.value}`;
      case 'union':
        return `union ${this.ofList(shape.members)}`;
      case 'tuple':
        return `tuple ${this.ofList(shape.items)} ${shape.rest && this.of(shape.rest)}`;
      case 'value':
        return `value ${this.#number(shape.declaration)} ${JSON.stringify(shape.members)}`;
      case 'enum':
        return shape.declaration;
      default:
        return shape;
    }
  }
}

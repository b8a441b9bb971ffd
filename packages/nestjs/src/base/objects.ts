/** The class of an instance. It is read from the prototype, since data may have a key `constructor`. */
export const classOf = (value: object): unknown =>
  (Object.getPrototypeOf(value) as { constructor?: unknown } | null)?.constructor;

// Names for annotations, which the build step recognizes by their import. They are plain aliases, because a brand
// would make `modelCreate` reject literals.

/** In an annotation, `t.int()`. */
export type Int = number;

/** In an annotation, `t.int({ gt: 0 })`. */
export type PositiveInt = number;

/** In an annotation, `t.email()`. */
export type Email = string;

/** In an annotation, `t.uuid()`. */
export type Uuid = string;

/** In an annotation, `t.url()`. */
export type Url = string;

/** In an annotation, `t.httpUrl()`. */
export type HttpUrl = string;

/** In an annotation, `t.isoDate()`. */
export type IsoDate = string;

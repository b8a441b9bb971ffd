import { checkOptions } from 'modelith/core';
import type { ArrayBackend } from '../backend';
import { arrayError } from '../base/errors';
import { backendsRule, folderRule, limitRule, zlibRule } from '../base/option-rules';

/** Synchronous zlib compression, for runtimes that lack `node:zlib`. */
export interface Zlib {
  compress(bytes: Uint8Array): Uint8Array;
  /** `length` is the expected size. Decompression may stop after `length + 1` bytes. */
  decompress(bytes: Uint8Array, length: number): Uint8Array;
}

/** Global options for array fields. */
export interface ArrayConfiguration {
  /** The folder that file references must stay inside. Without it, every file reference is rejected. */
  readonly root?: string | undefined;
  /** Custom backends, which are tried before the built-in ones. */
  readonly backends?: readonly ArrayBackend[] | undefined;
  /** The maximum number of elements that one read or one nested-list input may load. The default is 2^28. */
  readonly maxElements?: number | undefined;
  /** The maximum decompressed size of one compact array or compressed `.npz` member. The default is 256 MiB. */
  readonly maxInflatedBytes?: number | undefined;
  /**
   * The time limit in milliseconds for one access to an HDF5 or video file, or for zarrita to decompress one
   * Zarr chunk. The default is two minutes.
   */
  readonly timeout?: number | undefined;
  /** The compression functions for the compact form. The default is `node:zlib`. */
  readonly zlib?: Zlib | undefined;
}

let configured: ArrayConfiguration = {};

/**
 * Sets global options for array fields. Omitted options keep their value, and `undefined` restores the default.
 * @example configureArrays({ root: '/srv/recordings' });
 */
export function configureArrays(configuration: ArrayConfiguration): void {
  checkOptions('configureArrays()', configuration, {
    root: folderRule,
    backends: backendsRule,
    maxElements: limitRule,
    maxInflatedBytes: limitRule,
    timeout: limitRule,
    zlib: zlibRule,
  });
  configured = { ...configured, ...configuration };
}

/** The current global options, with defaults filled in. */
export function settings() {
  const {
    root,
    backends = [],
    maxElements = 2 ** 28,
    maxInflatedBytes = 2 ** 28,
    timeout = 120_000,
    zlib,
  } = configured;
  return { root, backends, maxElements, maxInflatedBytes, timeout, zlib };
}

/** Throws if decompressing an array to this many bytes would exceed the configured `maxInflatedBytes`. */
export function checkInflatedSize(length: number): void {
  const { maxInflatedBytes } = settings();
  if (length <= maxInflatedBytes) return;
  throw arrayError('array_too_large', { reason: `its ${length} bytes exceed maxInflatedBytes (${maxInflatedBytes})` });
}

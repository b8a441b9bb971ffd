import { UsageError } from '../errors/usage-error';

/** True in the build for the export condition `modelith-light`, from which the code behind a test of it is removed. */
export const IS_LIGHT = false as boolean;

/** The error for a feature that the light build leaves out. */
export const leftOut = (feature: string): UsageError =>
  new UsageError('light-build', `${feature} is left out under the export condition "modelith-light".`);

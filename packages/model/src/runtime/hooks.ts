import { type Class, CLASS_SCHEMA, GUARD_FIELDS, OUTLINE, setHidden } from '#core';
import { blueprintOf } from '../classes/blueprint';
import { referenceTo } from '../schemas/class-schema';
import { installAssignmentGuards } from './assignment-guards';

/**
 * Installs the static hooks through which the core recognizes a class and its subclasses as models. Their keys are
 * registered symbols, so they also work across duplicate installations of modelith.
 */
export function installHooks(model: Class): void {
  setHidden(model, CLASS_SCHEMA, function (this: Class) {
    return referenceTo(this);
  });
  setHidden(model, OUTLINE, function (this: Class) {
    return blueprintOf(this);
  });
  setHidden(model, GUARD_FIELDS, function (this: Class, instance: object) {
    installAssignmentGuards(this, instance);
  });
}

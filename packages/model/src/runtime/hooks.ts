import { type Class, CLASS_SCHEMA, GUARD_FIELDS, OUTLINE, setHidden } from '#core';
import { blueprintOf } from '../classes/blueprint';
import { referenceTo } from '../schemas/class-schema';
import { guardFields } from './assignment-guards';

/** Makes a class and its subclasses models, in a way that the core and other installed copies can see. */
export function installHooks(model: Class): void {
  setHidden(model, CLASS_SCHEMA, function (this: Class) {
    return referenceTo(this);
  });
  setHidden(model, OUTLINE, function (this: Class) {
    return blueprintOf(this);
  });
  setHidden(model, GUARD_FIELDS, function (this: Class, instance: object) {
    guardFields(this, instance);
  });
}

import { type Code, partsOfCode } from './code';

/** The builders of types that keep or inspect an object of the input without knowing its keys. */
const UNTYPED = ['any', 'record', 'map', 'unchecked', 'validateIf', 'notEmptyObject'];

/** Whether a key such as `__proto__` inside a field's input could reach the handler, or change the verdict. */
export const seesReservedKeys = (field: Code): boolean =>
  partsOfCode(field).some(
    (part) => typeof part === 'object' && part.kind === 'import' && UNTYPED.includes(part.member ?? part.name),
  );

import type { ModelClass, TypeAdapter, TypeLike } from 'modelith';
import { CommandError } from '../base/errors';
import type { LoadedModule } from './loader';

/** An export that the MODEL argument can refer to: a model class, a `t.*` type or a `TypeAdapter`. */
type ExportedType = TypeLike | TypeAdapter;

// Exports are detected by their methods. `instanceof` would fail for a module that re-exports models from a package
// with its own copy of modelith.
const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Record<string, unknown> | null | undefined)?.[name] === 'function';

const isAdapter = (value: unknown): value is TypeAdapter =>
  hasMethod(value, 'validateJsonAsync') && hasMethod(value, 'jsonSchema');

/** Whether a value is a subclass of `BaseModel`. Testing the parent class excludes `BaseModel` itself. */
export const isModel = (value: unknown): value is ModelClass =>
  typeof value === 'function' && hasMethod(Object.getPrototypeOf(value), 'modelValidateJson');

const isExportedType = (value: unknown): value is ExportedType =>
  isModel(value) || isAdapter(value) || hasMethod(value, 'checkAsync');

/** The models, types and adapters that a module exports, by name. A default export is also listed by class name. */
export function exportedTypes({ exports }: LoadedModule): Map<string, ExportedType> {
  const named: [string, unknown][] = isExportedType(exports) ? [['default', exports]] : Object.entries(exports ?? {});
  const types = new Map(named.filter((entry): entry is [string, ExportedType] => isExportedType(entry[1])));
  const defaultExport = types.get('default');
  if (isModel(defaultExport) && !types.has(defaultExport.name)) types.set(defaultExport.name, defaultExport);
  return types;
}

export function findExport(module: LoadedModule, name: string): ExportedType {
  const types = exportedTypes(module);
  const type = types.get(name);
  if (type !== undefined) return type;
  const others = types.size === 0 ? 'It exports none.' : `It exports: ${[...types.keys()].sort().join(', ')}.`;
  throw new CommandError(`${module.name} exports no model or type named "${name}". ${others}`);
}

export const toAdapter = ({ library }: LoadedModule, type: ExportedType): TypeAdapter =>
  isAdapter(type) ? type : new library.TypeAdapter(type);

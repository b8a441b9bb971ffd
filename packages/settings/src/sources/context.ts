import type { ErrorCollector } from '../errors/error-collector';
import type { LoadOptions } from '../options';
import type { TypeInfo } from '../schema/type-info';

/** The argument of every built-in source. A source returns a list of settings trees, lowest priority first. */
export interface SourceContext {
  /** The type of the settings class whose source is read. It may be nested in the class that is being loaded. */
  readonly rootType: TypeInfo;
  readonly options: LoadOptions;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** The command-line arguments. Empty if flags are turned off. */
  readonly argv: readonly string[];
  readonly errors: ErrorCollector;
}

import { BaseModel, type Class, UsageError, type ValuesOf } from 'modelith';
import { Loader } from './loader';
import { formatEnvExample } from './help/env-example';
import { formatCliHelp } from './help/cli-help';
import {
  OPTIONS,
  optionsOf,
  parseLoadOptions,
  parseSettingsOptions,
  type LoadOptions,
  type SettingsOptions,
} from './options';
import { typeInfoOf } from './schema/type-info';

function createLoader<Model extends object>(model: Class<Model>, overrides: unknown, options: LoadOptions = {}) {
  const loadOptions = parseLoadOptions(`${model.name}.load()`, options);
  return new Loader(model, overrides, { ...optionsOf(model), ...(loadOptions.argv && { cli: true }), ...loadOptions });
}

/**
 * A model that reads its fields from the environment, flags and files.
 * @example
 * class Config extends BaseSettings {
 *   \@Field(t.int()) port = 3000;
 * }
 * Config.load().port; // from PORT
 */
export class BaseSettings extends BaseModel {
  /** Reads all sources and returns an instance. Throws one `ValidationError` that lists every bad or missing setting. */
  static load<Model extends BaseSettings>(
    this: Class<Model>,
    overrides?: NoInfer<ValuesOf<Model, 'partial'>>,
    options?: LoadOptions,
  ): Model {
    return createLoader(this, overrides, options).load();
  }

  /** Like `load`, but also awaits custom sources and async checks. */
  static async loadAsync<Model extends BaseSettings>(
    this: Class<Model>,
    overrides?: NoInfer<ValuesOf<Model, 'partial'>>,
    options?: LoadOptions,
  ): Promise<Model> {
    return createLoader(this, overrides, options).loadAsync();
  }

  /** Returns the text of a commented `.env.example` file. It shows defaults, except those of secrets. */
  static envExample(this: Class, options: SettingsOptions = {}): string {
    return formatEnvExample(typeInfoOf(this), { ...optionsOf(this), ...parseSettingsOptions('envExample()', options) });
  }

  /** Returns the text that `--help` prints. */
  static cliHelp(this: Class, options: SettingsOptions = {}): string {
    return formatCliHelp(typeInfoOf(this), { ...optionsOf(this), ...parseSettingsOptions('cliHelp()', options) });
  }

  /** The injection token. With `useFactory`, it makes the class a NestJS factory provider: `providers: [Config]`. */
  static get provide(): Class<BaseSettings> {
    return this;
  }

  /** The factory that NestJS calls instead of the constructor, which does not read any source. */
  static get useFactory(): () => Promise<BaseSettings> {
    return () => this.loadAsync();
  }
}

/** A decorator for a class that extends `BaseSettings`. */
export type SettingsDecorator = (
  model: (abstract new () => BaseSettings) & Pick<typeof BaseSettings, 'useFactory'>,
  context?: ClassDecoratorContext,
) => void;

/**
 * Configures where a class reads its settings from. Without this decorator it reads only environment variables.
 * @example \@Settings({ envPrefix: 'APP_', envFile: '.env' })
 */
export function Settings(options: SettingsOptions = {}): SettingsDecorator {
  if (typeof options === 'function')
    throw new UsageError('decorator-misplaced', '@Settings must be called. Write @Settings().');
  const value = parseSettingsOptions('@Settings()', options);
  return (model) => {
    if (typeof model !== 'function' || !('loadAsync' in model) || Object.hasOwn(model, OPTIONS))
      throw new UsageError('decorator-misplaced', '@Settings() belongs once on a class that extends BaseSettings.');
    Object.defineProperty(model, OPTIONS, { value });
  };
}

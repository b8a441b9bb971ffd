export { BaseSettings, Settings, type SettingsDecorator } from './base-settings';
export type { LoadOptions, SettingsOptions, SettingsPath, SettingsSource, SettingsSourceName } from './options';
export { directoryPath, filePath, newPath } from './path-types';

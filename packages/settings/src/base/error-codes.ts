/** The error code for a file, line or flag that cannot be parsed, as opposed to a value that fails validation. */
export const UNREADABLE = 'settings_unreadable';

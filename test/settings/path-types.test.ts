import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { t, TypeAdapter } from 'modelith';
import { directoryPath, filePath, newPath } from 'modelith/settings';
import { folder, load, problems } from './support';

const root = folder({ 'data/cert.pem': 'x' });
symlinkSync(join(root, 'data'), join(root, 'link'), 'junction');
symlinkSync(join(root, 'gone'), join(root, 'dangling'), 'junction');

function outcome(type, path) {
  const result = new TypeAdapter(type).safeValidate(path);
  return result.success ? result.data === path : result.error.errors()[0].type;
}

test.each([
  ['data/cert.pem', true, 'path_not_directory', 'path_exists'],
  ['link/cert.pem', true, 'path_not_directory', 'path_exists'],
  ['data', 'path_not_file', true, 'path_exists'],
  ['link', 'path_not_file', true, 'path_exists'],
  ['dangling', 'path_not_file', 'path_not_directory', 'path_exists'],
  ['data/new', 'path_not_file', 'path_not_directory', true],
  ['missing/new', 'path_not_file', 'path_not_directory', 'parent_does_not_exist'],
  ['data/cert.pem/new', 'path_not_file', 'path_not_directory', 'parent_does_not_exist'],
  ['a\0b', 'path_not_file', 'path_not_directory', 'parent_does_not_exist'],
])('%j as a file, a directory and a new path', (name, ...expected) => {
  for (const path of [join(root, name), relative('.', join(root, name))])
    expect([filePath(), directoryPath(), newPath()].map((type) => outcome(type, path))).toEqual(expected);
});

test.each([
  [filePath, 'file-path'],
  [directoryPath, 'directory-path'],
  [newPath, 'path'],
])('%p rejects empty text and other types, and has the format %s', (type, format) => {
  expect(() => new TypeAdapter(type()).validate('')).toThrow('the path is empty');
  expect(outcome(type(), 1)).toBe('string_type');
  expect(new TypeAdapter(type()).jsonSchema()).toEqual({ type: 'string', format });
});

test('an error names the variable and the cause, and a list of paths is split', () => {
  const fields = { cert: filePath(), folders: t.array(directoryPath()) };
  expect(problems(() => load(fields, { env: { CERT: root, FOLDERS: `${root},${root}` } }))).toEqual([
    'cert path_not_file: Expected the path of a file: it is a directory (from the environment variable CERT)',
  ]);
});

import { relative } from 'node:path';
import { expandFiles } from 'modelith/build';
import { type Command, EXIT_FAILURE, EXIT_SUCCESS } from '../base/command';
import { CommandError } from '../base/errors';
import { escapeControlCharacters, write } from '../base/terminal';
import { reportAnnotationError } from '../build/step';
import { replaceFile } from '../files/replace-file';
import { findRoot, listSources, resolveTarget } from '../migrate/project/files';

const HELP = `Usage: modelith expand PATH... [--write]

Gives each field that comes from an annotation an explicit @Field(), so that the classes need no build step.
PATH is a TypeScript file or a folder. If one class cannot be expanded, no file is changed.

Options:
  --write  Change the files. Without it, their new text is printed
`;

export const expandCommand: Command = {
  name: 'expand',
  synopsis: 'PATH...',
  summary: 'Write annotations out as @Field()',
  help: HELP,
  options: { write: 'flag' },
  async run(paths, options) {
    if (paths.length === 0) throw new CommandError('Name the files or folders to expand. See modelith expand --help.');
    const targets = paths.map(resolveTarget);
    const roots = [...new Set(targets.map(findRoot))];
    let expanded: Map<string, string>;
    try {
      expanded = expandFiles(targets.flatMap(listSources), roots.flatMap(listSources));
    } catch (error) {
      reportAnnotationError(error);
      return EXIT_FAILURE;
    }
    for (const [file, code] of expanded) {
      const name = escapeControlCharacters(relative('.', file));
      if (options.write === true) await replaceFile(file, code);
      await write(options.write === true ? `Expanded ${name}\n` : `// ${name}\n${code}\n`);
    }
    if (expanded.size === 0) await write('No class takes its fields from annotations.\n');
    return EXIT_SUCCESS;
  },
};

// An ESLint rule that keeps import cycles out of each package. `packages/NAME/layers.json` lists the folders and
// top-level files of `src/`, lowest first, and a file may import only from its own layer and earlier ones.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, posix, resolve, sep } from 'node:path';

/** Splits a source file's path into its package folder and its layer: a folder of `src/`, or a top-level file. */
function locate(file) {
  const [, root, path] = /^(.*)\/src\/(.*?)(?:\.ts)?$/.exec(file.replaceAll(sep, '/')) ?? [];
  return root && { root, layer: path.includes('/') ? posix.dirname(path) : path };
}

function resolveImport(importer, specifier) {
  const path = resolve(dirname(importer), specifier);
  return existsSync(`${path}.ts`) || !existsSync(join(path, 'index.ts')) ? path : join(path, 'index');
}

export const layers = {
  meta: {
    type: 'problem',
    messages: {
      unlisted: 'Add "{{layer}}" to the layers.json of this package.',
      backwards: '"{{layer}}" cannot import from "{{target}}", which comes later in layers.json.',
      outside: 'Import another package through its entry, not through a relative path.',
    },
  },
  create(context) {
    const { root, layer } = locate(context.filename);
    const list = join(root, 'layers.json');
    if (!existsSync(list)) return {};
    const order = JSON.parse(readFileSync(list, 'utf8'));
    if (!order.includes(layer)) {
      return { Program: (node) => context.report({ node, messageId: 'unlisted', data: { layer } }) };
    }
    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = locate(resolveImport(context.filename, source.value));
      if (target?.root !== root) {
        context.report({ node: source, messageId: 'outside' });
      } else if (order.indexOf(target.layer) > order.indexOf(layer)) {
        context.report({ node: source, messageId: 'backwards', data: { layer, target: target.layer } });
      }
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};

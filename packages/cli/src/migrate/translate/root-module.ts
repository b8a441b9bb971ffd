import type { Classes, SourceClass } from '../classes/classes';
import { NEST } from '../classes/decorators';
import { propertiesOf } from '../project/constants';
import { isTestFile } from '../project/files';
import type { Module } from '../project/module';
import { inspectSetup } from '../project/setup';
import { mentions, ts, walk } from '../project/typescript';
import { array, call, imported, object, prefixed, type Replacement, string } from './code';

const MODELITH_MODULE = call(
  imported('modelith/nestjs', 'ModelithModule', 'forRoot'),
  object([['errorFormat', string('class-validator')]]),
);

/** The classes that `NestFactory` starts an application or a microservice from. */
function findRootModules(classes: Classes): Set<SourceClass> {
  const { names } = classes;
  const roots = new Set<SourceClass>();
  for (const { source } of names.project.modules) {
    if (isTestFile(source.fileName)) continue;
    walk(source, (node) => {
      if (!ts.isCallExpression(node) || node.arguments[0] === undefined) return;
      if (!/^NestFactory\.create(?:Microservice)?$/.test(names.exportName(node.expression, NEST) ?? '')) return;
      const given = names.definitionOf(node.arguments[0]);
      // A dynamic module, as in `AppModule.register()`, also gets the imports of its class.
      const isDynamic = ts.isCallExpression(given) && ts.isPropertyAccessExpression(given.expression);
      const root = isDynamic ? classes.find(given.expression.expression) : classes.declaredBy(given);
      if (root !== undefined) roots.add(root);
    });
  }
  return roots;
}

/** Adds `ModelithModule` to the root modules of the applications that import one of the files with `handlers`. */
export function addModule(
  classes: Classes,
  handlers: ReadonlySet<Module>,
  isTarget: (module: Module) => boolean,
): Replacement[] {
  const { names } = classes;
  return [...findRootModules(classes)].flatMap(({ module, uses }) => {
    const reached = [...names.project.reachedFrom(module)];
    if (!isTarget(module) || module.defect !== undefined || inspectSetup([module]).oldNest !== undefined) return [];
    if (!reached.some((other) => handlers.has(other))) return [];
    if (reached.some(({ source }) => mentions(source, 'ModelithModule'))) return [];
    const argument = uses.find(({ name }) => name === 'Module')?.args[0];
    const metadata = argument && propertiesOf(names, argument);
    if (metadata === undefined) return [];
    const imports = metadata.get('imports');
    const node = names.definitionOf(imports ?? argument!);
    const isLiteral = imports === undefined ? ts.isObjectLiteralExpression(node) : ts.isArrayLiteralExpression(node);
    if (!isLiteral || node.getSourceFile() !== module.source) return [];
    const added = imports === undefined ? prefixed('imports: ', array([MODELITH_MODULE])) : MODELITH_MODULE;
    return { node, added: [added], removed: [] };
  });
}

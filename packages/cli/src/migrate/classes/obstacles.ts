import type { Module } from '../project/module';
import { hasModifier, ts } from '../project/typescript';
import { isInstanceProperty, isMigrated, isModel, lineageOf, type Member, partsOf, type SourceClass } from './classes';
import { Unsupported } from './findings';
import { inheritsRules } from './groups';

/** What the command line says about the classes to convert. */
export interface Selection {
  readonly isTarget: (module: Module) => boolean;
  readonly skippedClasses: readonly string[];
  readonly ignoredDecorators: readonly string[];
}

/** The members of every object and of `BaseModel`, which a field must not hide. */
const RESERVED =
  /^(?:constructor|__proto__|toJSON|toString|valueOf|hasOwnProperty|model(?:Dump|DumpJson|Copy|Equals|Extra|FieldsSet|PostInit))$/;

function assertMember(owner: SourceClass, { name, node, uses }: Member, { ignoredDecorators }: Selection): void {
  if (ts.isConstructorDeclaration(node)) {
    const required = node.parameters.find(
      ({ questionToken, initializer, dotDotDotToken }) => !(questionToken ?? initializer ?? dotDotDotToken),
    );
    if (required !== undefined)
      throw new Unsupported(required, 'a model is constructed without arguments. Make this parameter optional');
    if (hasModifier(node, ts.SyntaxKind.PrivateKeyword) || hasModifier(node, ts.SyntaxKind.ProtectedKeyword))
      throw new Unsupported(node, 'a model needs a public constructor');
  }
  const unknown = uses.find((use) => use.library === 'unknown' && !ignoredDecorators.includes(use.name));
  if (unknown !== undefined && ts.isPropertyDeclaration(node))
    throw new Unsupported(
      unknown.node,
      `@${unknown.name} may validate or transform in a way that cannot be read from its source. ` +
        `To keep it and convert the class, pass --ignore-decorator ${unknown.name}`,
    );
  if (name !== undefined && (ts.isAccessor(node) || ts.isMethodDeclaration(node)) && inheritsRules(owner, name))
    throw new Unsupported(node.name, `"${name}" inherits rules, and a method or an accessor cannot be a field`);
  const rule = uses.find(({ validates }) => validates);
  if (rule === undefined) return;
  if (!ts.isPropertyDeclaration(node))
    throw new Unsupported(rule.node, `@${rule.name}() on a method or an accessor has no counterpart`);
  if (name === undefined || !isInstanceProperty(node) || hasModifier(node, ts.SyntaxKind.AccessorKeyword))
    throw new Unsupported(node.name, 'a static, private, computed or `accessor` property cannot be a field');
  if (RESERVED.test(name))
    throw new Unsupported(node.name, `a field cannot be named "${name}". Rename it, and keep the key as its alias`);
  if (name === 'prototype')
    throw new Unsupported(node.name, 'ValidationPipe deletes the key "prototype" from requests. Rename the property');
}

/** Throws `Unsupported` if a class cannot become a model. */
export function assertConvertible(owner: SourceClass, selection: Selection): void {
  const place = owner.node.name ?? owner.node;
  if (!selection.isTarget(owner.module))
    throw new Unsupported(place, `${owner.name} must be converted too, but is outside the given paths`);
  if (selection.skippedClasses.includes(owner.name)) throw new Unsupported(place, `--skip names ${owner.name}`);
  if (owner.module.defect !== undefined) throw new Unsupported(place, owner.module.defect);
  const lineage = lineageOf(owner);
  const model = lineage.find((other) => isModel(other) && !isMigrated(other));
  if (model !== undefined)
    throw new Unsupported(place, `${model.name} already uses modelith. Finish converting its group by hand`);
  const unknownBase = lineage.flatMap(({ base }) => partsOf(base)).find(({ kind }) => kind === 'unknown')?.node;
  if (unknownBase !== undefined)
    throw new Unsupported(
      unknownBase,
      `the base class ${unknownBase.getText().split('(')[0]} is not declared in this project, or is computed`,
    );
  for (const member of owner.members) assertMember(owner, member, selection);
}

import { isInstanceProperty, isModel, lineageOf, type Member, partsOf, type SourceClass } from '../classes/classes';
import { type DecoratorUse, isRule } from '../classes/decorators';
import { Unsupported } from '../classes/findings';
import { type Rules, rulesOf } from '../classes/inheritance';
import { findBinding, isNode } from '../project/names';
import { hasModifier, referencesIn, type TS, ts } from '../project/typescript';
import { call, type Code, compat, type Entry, imported, options, string, t } from './code';
import type { Context } from './context';
import { hasClassExclude, readExposure } from './exposure';
import { losesInitializer, translateField } from './field';
import { seesReservedKeys } from './reserved-keys';

/** The new decorators of a class or a member, and the old ones that they replace. */
export interface Replacement {
  readonly node: TS.Node;
  readonly added: readonly Code[];
  readonly removed: readonly TS.Decorator[];
}

/** All changes to one class. */
export interface Conversion {
  readonly owner: SourceClass;
  readonly replacements: readonly Replacement[];
  /** The names of Nest's mapped types in the `extends` clause. */
  readonly mappedTypes: readonly TS.Expression[];
  readonly isBridged: boolean;
}

/** The class decorators of TypeORM, Mongoose and Sequelize. */
const PERSISTENCE = /^(?:Entity|ViewEntity|ChildEntity|Schema|Table)$/;
/** The members of every object and of `BaseModel`, which a field must not hide. */
const RESERVED =
  /^(?:constructor|__proto__|toJSON|toString|valueOf|hasOwnProperty|model(?:Dump|DumpJson|Copy|Equals|Extra|FieldsSet|PostInit))$/;

const decoratorsIn = (uses: readonly DecoratorUse[]): TS.Decorator[] => [
  ...new Set(uses.map(({ decorator }) => decorator)),
];

function assertConvertible({ owner, usage }: Context): void {
  const place = owner.node.name ?? owner.node;
  if (owner.module.defect !== undefined) throw new Unsupported(place, owner.module.defect);
  if (isModel(owner))
    throw new Unsupported(place, `${owner.name} already uses modelith. Finish converting its group by hand`);
  const obstacle = usage.obstacles.get(owner);
  if (obstacle !== undefined) throw new Unsupported(obstacle.node, obstacle.text);
  const unknownBase = partsOf(owner.base).find(({ kind }) => kind === 'unknown')?.node;
  if (unknownBase !== undefined)
    throw new Unsupported(
      unknownBase,
      `the base class ${unknownBase.getText().split('(')[0]} is not declared in this project, or is computed`,
    );
  for (const { node, uses } of owner.members) {
    const unknown = uses.find(({ library }) => library === 'unknown');
    if (unknown !== undefined && ts.isPropertyDeclaration(node))
      throw new Unsupported(
        unknown.decorator,
        `@${unknown.name} may validate or transform in a way that cannot be read from its source` +
          (unknown.hidesRules ? '. Rewrite it by hand so that it returns Field(), and give its classes @Model()' : ''),
      );
    if (!ts.isConstructorDeclaration(node)) continue;
    const required = node.parameters.find(
      ({ questionToken, initializer, dotDotDotToken }) => !(questionToken ?? initializer ?? dotDotDotToken),
    );
    if (required !== undefined)
      throw new Unsupported(required, 'a model is constructed without arguments. Make this parameter optional');
    if (hasModifier(node, ts.SyntaxKind.PrivateKeyword) || hasModifier(node, ts.SyntaxKind.ProtectedKeyword))
      throw new Unsupported(node, 'a model needs a public constructor');
  }
}

/** Without `transform`, a handler gets the request's own values, while a model always gives converted ones. */
function assertSameValue({ pipe }: Context, name: string, { uses, declaration }: Rules): void {
  if (pipe.transform) return;
  const isRaw = !pipe.whitelist && !pipe.forbidNonWhitelisted;
  const changes = uses.some(
    (use) =>
      use.library === 'transformer' &&
      (isRaw ? use.name !== 'Type' : /^Ex(?:pose|clude)$/.test(use.name) && use.args.length > 0),
  );
  if (!changes && !(isRaw && declaration.initializer !== undefined && declaration.questionToken !== undefined)) return;
  throw new Unsupported(
    declaration.name,
    `the ValidationPipe has no \`transform: true\`, so a model would pass the handler a different value for "${name}". Accept that with --transform`,
  );
}

/** A redeclared property repeats the inherited rules, so these must not use the parameters of a class factory. */
function assertInScope({ uses }: Rules, property: TS.PropertyDeclaration): void {
  for (const { decorator } of uses) {
    const factory = ts.findAncestor(decorator, ts.isFunctionLike);
    if (factory === undefined || ts.findAncestor(property, (above) => above === factory)) continue;
    if (referencesIn(decorator).some((name) => findBinding(name.text, name)?.parent === factory))
      throw new Unsupported(
        property.name,
        'this property inherits a rule that depends on the arguments of a class factory',
      );
  }
}

/** A first decorator makes the compiler emit the annotation as a value, which can fail to compile or to load. */
function assertDecoratable({ names, owner }: Context, { type, name }: TS.PropertyDeclaration): void {
  const target = type && ts.isTypeReferenceNode(type) ? names.resolve(type.typeName) : undefined;
  if (!isNode(target)) return;
  const {
    isolatedModules,
    emitDecoratorMetadata,
    module = ts.ModuleKind.ESNext,
  } = names.project.compilerOptionsOf(owner.module);
  const isLocal = target.getSourceFile() === owner.module.source;
  const isType = ts.isInterfaceDeclaration(target) || ts.isTypeAliasDeclaration(target);
  const isEsModule = module >= ts.ModuleKind.ES2015;
  if (
    emitDecoratorMetadata &&
    (isLocal
      ? ts.isClassDeclaration(target) && target.pos > owner.node.pos
      : isType && isolatedModules && isEsModule && !/import type/.test(owner.module.source.text))
  )
    throw new Unsupported(
      name,
      `this property needs @Field() to stay in responses, but its type ${type!.getText()} cannot be emitted as decorator metadata here`,
    );
}

function convertProperty(
  context: Context,
  { name, uses }: Member,
  node: TS.PropertyDeclaration,
): Replacement | undefined {
  const { owner, usage } = context;
  const rules = name === undefined ? undefined : rulesOf(owner).get(name);
  if (
    name === undefined ||
    rules === undefined ||
    !isInstanceProperty(node) ||
    hasModifier(node, ts.SyntaxKind.AccessorKeyword)
  ) {
    if (uses.some(isRule))
      throw new Unsupported(node.name, 'a static, private, computed or `accessor` property cannot be a field');
    return undefined;
  }
  if (uses.length === 0 && hasModifier(node, ts.SyntaxKind.DeclareKeyword)) return undefined;
  if (!rules.uses.some(isRule)) {
    if (lineageOf(owner).some((other) => other.uses.some((use) => PERSISTENCE.test(use.name))))
      throw new Unsupported(
        node.name,
        `${owner.name} is a database entity, and responses would lose properties without rules, such as "${name}"`,
      );
    // A model dumps its fields only, so in a class that may be returned every property must become one.
    const family = context.classes.all.filter(
      (other) => usage.asValue.has(other) && lineageOf(other).some((base) => lineageOf(owner).includes(base)),
    );
    const isConverted = !context.pipe.whitelist && context.pipe.enableImplicitConversion && uses.length > 0;
    const isMethod = node.initializer !== undefined && ts.isFunctionLike(node.initializer);
    const isNeeded = family.length > 0 || isConverted || losesInitializer(context, rules);
    if (!isNeeded || isMethod || hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return undefined;
    if (uses.length === 0) assertDecoratable(context, node);
  }
  if (RESERVED.test(name))
    throw new Unsupported(node.name, `a field cannot be named "${name}". Rename it, and keep the key as its alias`);
  if (name === 'prototype')
    throw new Unsupported(node.name, 'ValidationPipe deletes the key "prototype" from requests. Rename the property');
  assertInScope(rules, node);
  assertSameValue(context, name, rules);
  const { code, isDocumented } = translateField(context, name, rules);
  const removed = decoratorsIn(uses.filter((use) => isRule(use) || (isDocumented && use.library === 'swagger')));
  const lost = uses.find((use) => use.library === 'swagger' && !isDocumented && removed.includes(use.decorator));
  if (lost !== undefined)
    throw new Unsupported(
      lost.decorator,
      'this decorator combines rules with an @ApiProperty() that has no counterpart',
    );
  return { node, added: [code], removed };
}

function convertMember(context: Context, member: Member): Replacement | undefined {
  const { node, uses } = member;
  if (ts.isPropertyDeclaration(node)) return convertProperty(context, member, node);
  const rules = uses.filter(isRule);
  if (rules.length === 0) return undefined;
  const hasSetter = context.owner.members.some((other) => other.name === member.name && ts.isSetAccessor(other.node));
  if (!ts.isGetAccessor(node) || hasSetter || rules.some(({ name }) => name !== 'Expose' && name !== 'Exclude'))
    throw new Unsupported(rules[0]!.decorator, `@${rules[0]!.name}() on a method or an accessor has no counterpart`);
  const { isWritten, options: entries } = readExposure(context, rules);
  const renamed = entries.map(([key, value]): Entry => [key === 'serializationAlias' ? 'alias' : key, value]);
  const keyword = node.type?.getText() ?? '';
  const type = t(['string', 'number', 'boolean'].includes(keyword) ? keyword : 'any');
  const added = isWritten ? [call(imported('modelith', 'ComputedField'), type, options(renamed))] : [];
  return { node, added, removed: decoratorsIn(rules) };
}

/** Whether the model keeps or rejects unknown keys, instead of ignoring them. */
function hasExtraSetting(context: Context): boolean {
  const { whitelist, forbidNonWhitelisted, excludeExtraneousValues } = context.pipe;
  return (!whitelist || forbidNonWhitelisted) && !excludeExtraneousValues && !hasClassExclude(context);
}

function configurationOf(context: Context): Entry[] {
  const { pipe, owner } = context;
  // A subclass inherits the configuration.
  if (owner.base !== undefined) return [];
  const entries: Entry[] = [['strict', 'true']];
  if (!hasExtraSetting(context)) return entries;
  if (!pipe.whitelist) return [...entries, ['extra', string('allow')], ['assignExtra', 'true']];
  return [...entries, ['extra', string('forbid')]];
}

/** Converts one class. It throws `Unsupported` if that would change behaviour. */
export function convertClass(context: Context): Conversion {
  const { owner, usage } = context;
  assertConvertible(context);
  // Both throw for an inheritance chain that cannot be converted, even if this class has no property of its own.
  rulesOf(owner);
  hasClassExclude(context);
  const isBridged = usage.needsBridge(owner);
  const bridge = isBridged ? [call(imported('modelith/compat/class-validator', 'ClassValidatorBridge'))] : [];
  const configuration = configurationOf(context);
  const model = call(imported('modelith', 'Model'), options(configuration));
  const members = owner.members.flatMap((member) => convertMember(context, member) ?? []);
  const fields = members.filter(({ node }) => ts.isPropertyDeclaration(node)).flatMap(({ added }) => added);
  // A model that ignores unknown keys and types all of its values never sees a reserved key.
  const dropsReservedKeys = hasExtraSetting(context) ? owner.base === undefined : fields.some(seesReservedKeys);
  const own = {
    node: owner.node,
    added: [...bridge, model, ...(dropsReservedKeys ? [call(compat('DropReservedKeys'))] : [])],
    removed: decoratorsIn(owner.uses.filter(({ library }) => library === 'transformer')),
  };
  return {
    owner,
    replacements: [own, ...members],
    mappedTypes: partsOf(owner.base).flatMap(({ kind, node }) =>
      kind !== 'class' && ts.isCallExpression(node) ? [node.expression] : [],
    ),
    isBridged,
  };
}

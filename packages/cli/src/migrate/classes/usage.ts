import { ANY_PACKAGE, isExternal } from '../project/names';
import { decoratorsOf, isReference, mentions, type TS, ts, walk } from '../project/typescript';
import { type Classes, hasValidators, MAPPED_TYPE_NAME, partsOf, type SourceClass } from './classes';
import { NEST, TRANSFORMER, VALIDATOR } from './decorators';
import type { Finding } from './findings';

const VALIDATING_CALL = /^(?:validate|validateSync|validateOrReject|Validator)$/;
const TRANSFORMING_CALL = /^(?:plainTo|instanceTo|classTo|serialize|deserialize|Transform\w+To)/;
/** Decorators that turn a method's result into an instance of the class that they are given. */
const INSTANTIATING_DECORATORS = ['SerializeOptions', 'TransformPlainToInstance', 'TransformPlainToClass'];
/** Packages that call class-validator on a class that they are given. */
const CALLING_PACKAGE = /^(?:@hookform\/resolvers\/class-validator|class-transformer-validator|nest-typed-config)/;

/** The functions of class-validator-jsonschema that build a schema from class-validator's metadata. */
const METADATA_READERS = ['validationMetadatasToSchemas', 'targetConstructorToSchema'];

const importsMetadataReader = (statement: TS.Statement): boolean =>
  ts.isImportDeclaration(statement) &&
  ts.isStringLiteral(statement.moduleSpecifier) &&
  statement.moduleSpecifier.text.startsWith('class-validator-jsonschema') &&
  METADATA_READERS.some((name) => mentions(statement, name));

/** A pipe finds the class of a parameter in `metatype`, so a file with that name passes classes on at run time. */
const readsParameterTypes = (node: TS.Node): boolean => mentions(node.getSourceFile(), 'metatype');

/** How the project uses its classes, other than as the types of handler parameters. */
export class Usage {
  /** Classes that are used as values, as in `new User()` or `plainToInstance(User, data)`. */
  readonly asValue = new Set<SourceClass>();
  /** Uses that would stop working, by class. */
  readonly obstacles = new Map<SourceClass, Finding>();
  /** Imports of libraries that read class-validator's metadata, and so no longer see the rules. */
  readonly metadataReaders: TS.Node[] = [];
  /** Whether `@Transform` also runs on responses. */
  serializes = false;
  #callsLibraries = false;
  /** Whether one of the application's own pipes calls class-validator on the type of a parameter. */
  #hasOwnPipe = false;
  readonly #parameterTypes = new Set<SourceClass>();
  readonly #nearValidatingCall = new Set<SourceClass>();
  readonly #nestedInTransformerClass = new Set<SourceClass>();

  constructor(readonly classes: Classes) {
    const baseNodes = new Set<TS.Node>(
      classes.all.flatMap(({ base }) => partsOf(base).flatMap((part) => (part.kind === 'unknown' ? [] : part.node))),
    );
    for (const { source } of classes.names.project.modules) {
      const mentioned: SourceClass[] = [];
      let validatesHere = false;
      for (const statement of source.statements) {
        if (importsMetadataReader(statement)) this.metadataReaders.push(statement);
        if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) continue;
        walk(statement, (node) => {
          if (!isReference(node) && !ts.isPropertyAccessExpression(node)) return;
          validatesHere = this.#noteLibrary(node) || validatesHere;
          const owner = classes.find(node);
          if (owner === undefined) return;
          mentioned.push(owner);
          if (!baseNodes.has(node) && !ts.isExportAssignment(node.parent)) this.#noteClass(owner, node);
        });
      }
      this.#hasOwnPipe ||= validatesHere && readsParameterTypes(source);
      if (validatesHere) for (const owner of mentioned) this.#nearValidatingCall.add(owner);
    }
  }

  /** Returns whether the name is a function that validates an instance. */
  #noteLibrary(node: TS.Node): boolean {
    const target = this.classes.names.resolve(node);
    if (!isExternal(target)) return false;
    const { from, name } = target;
    const isTransforming = TRANSFORMER.test(from) && TRANSFORMING_CALL.test(name);
    const isValidating = VALIDATOR.test(from) && VALIDATING_CALL.test(name);
    const isPipeCalled = name === 'ParseArrayPipe' || (name === 'ValidationPipe' && readsParameterTypes(node));
    this.#callsLibraries ||=
      isTransforming || isValidating || CALLING_PACKAGE.test(from) || (NEST.test(from) && isPipeCalled);
    this.serializes ||= name === 'ClassSerializerInterceptor' || (isTransforming && name.endsWith('Plain'));
    return isValidating;
  }

  #noteClass(owner: SourceClass, node: TS.Node): void {
    const { names } = this.classes;
    const { parent } = node;
    if (ts.isTypeReferenceNode(parent) && ts.isParameter(parent.parent) && decoratorsOf(parent.parent).length > 0)
      this.#parameterTypes.add(owner);
    const extended = ts.findAncestor(node, ts.isHeritageClause);
    const isMapped =
      ts.isCallExpression(parent) && MAPPED_TYPE_NAME.test(names.exportName(parent.expression, NEST) ?? '');
    // An interface that extends a class takes only its type.
    if (isMapped || (extended?.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(extended.parent))) {
      if (ts.findAncestor(node, (above) => ts.isTypeReferenceNode(above))) return;
      this.obstacles.set(owner, {
        node,
        text: `a class is derived from ${owner.name} here, in a way that cannot be converted`,
      });
      return;
    }
    if (
      extended !== undefined ||
      ts.findAncestor(node, (above) => ts.isTypeNode(above) && !ts.isExpressionWithTypeArguments(above))
    )
      return;
    const decorator = ts.findAncestor(node, ts.isDecorator);
    const callee = decorator && ts.isCallExpression(decorator.expression) ? decorator.expression.expression : node;
    // This is `undefined` for a decorator of the application's own.
    const decoratorName = names.exportName(callee, ANY_PACKAGE);
    if (
      decorator === undefined ||
      ts.findAncestor(node, ts.isNewExpression) ||
      INSTANTIATING_DECORATORS.includes(decoratorName ?? '')
    ) {
      this.asValue.add(owner);
    } else if (decoratorName === 'Type' || decoratorName === 'Transform') {
      const holder = this.classes.declaredBy(decorator.parent.parent);
      // class-transformer creates the class: in the `@Transform` function, or for a holder that does not become a model.
      if (holder !== undefined && (decoratorName === 'Transform' || !hasValidators(holder)))
        this.#nestedInTransformerClass.add(owner);
    } else if (decoratorName === undefined) {
      // One of the application's own decorators may pass the class on to anything.
      this.asValue.add(owner);
    }
  }

  /** Whether class-validator or class-transformer may be called on the class directly, and not by Nest's own pipe. */
  needsBridge(owner: SourceClass): boolean {
    const isPassedOn = this.asValue.has(owner) || this.#nestedInTransformerClass.has(owner);
    if (this.#hasOwnPipe && this.#parameterTypes.has(owner)) return true;
    return (isPassedOn && this.#callsLibraries) || this.#nearValidatingCall.has(owner);
  }
}

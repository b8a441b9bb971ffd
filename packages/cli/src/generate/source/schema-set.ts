import { dirname, posix, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isObject, isRecord } from '#shared';
import { CommandError } from '../../base/errors';
import { defaultDialect, type Dialect, dialectOfMetaSchema, isOpenApi } from './dialect';
import { limitError, LIMITS } from './limits';
import { hasReferencedProperties, isSchema, parseKeywords } from './parse-keywords';
import { readDocument } from './read-document';
import {
  appendPointer,
  type Keywords,
  type Part,
  type Place,
  problemAt,
  type Reference,
  type SchemaDocument,
  type SchemaNode,
  splitPointer,
} from './schema-node';

/** Thrown for a reference that leads nowhere. The message gives the reason. */
export class UnresolvedReference extends Error {}

function splitUri(reference: string, base: string): { uri: string; fragment: string } | undefined {
  const [path = '', ...fragments] = reference.split('#');
  if (path !== '' && !URL.canParse(path, base)) return undefined;
  const uri = path === '' ? base : new URL(path, base).href;
  try {
    return { uri, fragment: decodeURIComponent(fragments.join('#')) };
  } catch {
    // Some tools do not escape a percent sign in a definition's name.
    return { uri, fragment: fragments.join('#') };
  }
}

/** A document and the local files that it refers to, parsed into nodes whose references are resolved. */
export class SchemaSet {
  readonly main: SchemaDocument;
  readonly documents: SchemaDocument[] = [];
  readonly nodes: SchemaNode[] = [];
  /** Files and schemas with an `$id`: the things that the part of a URI before its fragment can name. */
  readonly #resources = new Map<string, Place>();
  /** Schemas by `URI#anchor`. */
  readonly #anchors = new Map<string, SchemaNode>();
  readonly #dynamicAnchors: SchemaNode[] = [];
  /** The nodes that were parsed, as opposed to derived, and whose references `link` must resolve. */
  readonly #parsed: SchemaNode[] = [];

  constructor(file: string) {
    this.main = this.#load(file, undefined);
  }

  /** Returns the schema at a JSON pointer, parsing it if necessary, or `undefined` if the document has none there. */
  nodeAt(document: SchemaDocument, pointer: string): SchemaNode | undefined {
    let value = document.content;
    let enclosing = document.nodes.get('');
    let path = '';
    for (const key of splitPointer(pointer)) {
      if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
      value = Reflect.get(value, key);
      path = appendPointer(path, key);
      enclosing = document.nodes.get(path) ?? enclosing;
    }
    return isSchema(value) ? this.#parse(value, document, path, enclosing) : undefined;
  }

  /** Resolves a reference to a part of an OpenAPI document other than a schema, such as a response. */
  locate(written: string, document: SchemaDocument): Part {
    const { resource, fragment } = this.#resourceOf(written, document.url, document, document.dialect);
    const pointer = resource.pointer + fragment;
    const value = splitPointer(pointer).reduce<unknown>(
      (holder, key) => (isObject(holder) && Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined),
      resource.document.content,
    );
    if (!isObject(value)) throw new UnresolvedReference(`"${written}" does not point to an object`);
    return { document: resource.document, pointer, value: value as Part['value'] };
  }

  /** Adds a schema that no document states, such as the object of all the query parameters of an operation. */
  derive({ document, pointer }: Place, keywords: Keywords, more?: Partial<SchemaNode>): SchemaNode {
    if (this.nodes.length === LIMITS.schemas)
      throw limitError(document.name, 'there are too many schemas', LIMITS.schemas);
    const node: SchemaNode = {
      document,
      pointer,
      baseUri: document.url,
      dialect: document.dialect,
      raw: {},
      definitions: [],
      references: [],
      unsupported: [],
      ignored: [],
      ...more,
      keywords,
      id: this.nodes.length,
    };
    this.nodes.push(node);
    return node;
  }

  /** Resolves the references of all nodes, including those of the files that this loads. */
  link(): void {
    // A reference can name the `$id` of a file that only a later reference loads, so failures get a second attempt.
    const failed: SchemaNode[] = [];
    let linked = 0;
    const linkNewNodes = (): void => {
      for (; linked < this.#parsed.length; linked++) {
        const node = this.#parsed[linked]!;
        if (this.#link(node, '$ref') !== undefined) failed.push(node);
        this.#linkProperties(node);
        this.#linkDiscriminator(node);
      }
    };
    linkNewNodes();
    for (const node of failed) {
      this.#linkOrReport(node, '$ref');
      linkNewNodes();
    }
    for (const node of this.#parsed) {
      this.#linkOrReport(node, '$recursiveRef');
      if (!node.dialect.foreignKeywords.includes('$dynamicRef')) this.#linkOrReport(node, '$dynamicRef');
      linkNewNodes();
    }
  }

  #load(file: string, inherited: Dialect | undefined): SchemaDocument {
    const content = readDocument(file);
    const folder = dirname(this.documents[0]?.name ?? file);
    const document: SchemaDocument = {
      name: file,
      label: relative(folder, file).replaceAll(sep, '/'),
      url: pathToFileURL(resolve(file)).href,
      content,
      dialect: defaultDialect(file, content, inherited),
      nodes: new Map(),
    };
    this.documents.push(document);
    this.#resources.set(document.url, { document, pointer: '' });
    if (!isOpenApi(content)) this.nodeAt(document, '');
    return document;
  }

  #parse(value: unknown, document: SchemaDocument, pointer: string, parent: SchemaNode | undefined): SchemaNode {
    const known = document.nodes.get(pointer);
    if (known !== undefined) return known;
    const raw = isRecord(value) ? value : {};
    const declaredDialect = dialectOfMetaSchema(raw.$schema);
    const dialect = declaredDialect ?? parent?.dialect ?? document.dialect;
    const outerUri = parent?.baseUri ?? document.url;
    const id = dialect.refHidesSiblings && '$ref' in raw && pointer !== '' ? undefined : raw[dialect.idKeyword];
    const identifier = typeof id === 'string' ? splitUri(id, outerUri) : undefined;
    const baseUri = identifier?.uri ?? outerUri;
    const node = this.derive({ document, pointer }, value === false ? { type: [] } : {}, { baseUri, dialect, raw });
    this.#parsed.push(node);
    document.nodes.set(pointer, node);
    this.#register(node, identifier?.fragment);
    if (!isSchema(value))
      node.unsupported.push({
        node,
        document,
        pointer,
        keyword: splitPointer(pointer).at(-1)!,
        reason: 'it must be a schema',
      });
    if (raw.$schema !== undefined && declaredDialect === undefined)
      node.unsupported.push(problemAt(node, '$schema', 'only the meta-schemas of drafts 4 to 2020-12 are supported'));
    parseKeywords(node, (child, ...path) =>
      this.#parse(child, document, path.reduce<string>(appendPointer, pointer), node),
    );
    return node;
  }

  #register(node: SchemaNode, idFragment: string | undefined): void {
    if (!this.#resources.has(node.baseUri)) this.#resources.set(node.baseUri, node);
    for (const anchor of [idFragment, node.raw.$anchor, node.raw.$dynamicAnchor])
      if (typeof anchor === 'string' && anchor !== '') this.#anchors.set(`${node.baseUri}#${anchor}`, node);
    if (typeof node.raw.$dynamicAnchor === 'string') this.#dynamicAnchors.push(node);
  }

  /** Adds a reference to its node. Returns the reason if that is impossible. */
  #link(node: SchemaNode, keyword: Reference['keyword']): string | undefined {
    const written = node.raw[keyword];
    if (written === undefined) return undefined;
    if (typeof written !== 'string') return 'it must be a string';
    try {
      node.references.push({ keyword, target: this.#targetOf(keyword, written, node), isToParentUnion: false });
      return undefined;
    } catch (error) {
      if (error instanceof UnresolvedReference) return error.message;
      throw error;
    }
  }

  #linkOrReport(node: SchemaNode, keyword: Reference['keyword']): void {
    const reason = this.#link(node, keyword);
    if (reason !== undefined) node.unsupported.push(problemAt(node, keyword, reason));
  }

  #linkProperties(node: SchemaNode): void {
    if (!hasReferencedProperties(node.raw)) return;
    try {
      const { document, pointer, value } = this.locate(node.raw.properties.$ref, node.document);
      node.keywords.properties = new Map(
        Object.entries(value).map(([key, item]) => [
          key,
          this.#parse(item, document, appendPointer(pointer, key), undefined),
        ]),
      );
    } catch (error) {
      if (!(error instanceof UnresolvedReference)) throw error;
      node.unsupported.push(problemAt(node, 'properties', error.message));
    }
  }

  #linkDiscriminator(node: SchemaNode): void {
    const { discriminator: given } = node.raw;
    // Swagger 2.0 gives only the name of the property.
    const discriminator = typeof given === 'string' && node.dialect.isSwagger ? { propertyName: given } : given;
    if (!isRecord(discriminator) || typeof discriminator.propertyName !== 'string') return;
    node.discriminator = {
      propertyName: discriminator.propertyName,
      mapping: new Map(),
      hasDefault: 'defaultMapping' in discriminator,
    };
    for (const [tag, written] of Object.entries(isRecord(discriminator.mapping) ? discriminator.mapping : {})) {
      try {
        // A mapping holds either the name of a component or a reference.
        const component = this.nodeAt(node.document, appendPointer('/components/schemas', String(written)));
        node.discriminator.mapping.set(tag, component ?? this.#resolve(String(written), node));
      } catch (error) {
        if (!(error instanceof UnresolvedReference)) throw error;
        node.unsupported.push(problemAt(node, 'discriminator', error.message));
      }
    }
  }

  #targetOf(keyword: Reference['keyword'], written: string, from: SchemaNode): SchemaNode {
    if (keyword === '$recursiveRef') return this.#recursiveTarget(written, from);
    const initial = this.#resolve(written, from);
    const anchor = written.split('#')[1];
    if (keyword === '$ref' || anchor === undefined || initial.raw.$dynamicAnchor !== anchor) return initial;
    return this.#dynamicTarget(this.#dynamicAnchors.filter((node) => node.raw.$dynamicAnchor === anchor));
  }

  #recursiveTarget(written: string, from: SchemaNode): SchemaNode {
    if (written !== '#') throw new UnresolvedReference('it must be "#"');
    const { document, pointer, baseUri } = from;
    // The root of an OpenAPI document is no schema, so there the reference means the schema that it is written in.
    if (isOpenApi(document.content) && baseUri === document.url) {
      const enclosing = [...document.nodes.values()].filter((node) => `${pointer}/`.startsWith(`${node.pointer}/`));
      return enclosing.findLast(({ raw }) => raw.$recursiveAnchor === true) ?? enclosing[0]!;
    }
    const initial = this.#resolve(written, from);
    if (initial.raw.$recursiveAnchor !== true) return initial;
    return this.#dynamicTarget(
      this.#parsed.filter(
        (node) => node.raw.$recursiveAnchor === true && this.#resources.get(node.baseUri)?.pointer === node.pointer,
      ),
    );
  }

  /** Of the schemas with one dynamic anchor, finds the one that applies however validation reaches the reference. */
  #dynamicTarget(candidates: readonly SchemaNode[]): SchemaNode {
    // The outermost resource wins, and validation always starts in the root's.
    const outermost = candidates.find((node) => node.baseUri === this.main.nodes.get('')?.baseUri);
    if (outermost !== undefined || candidates.length === 1) return outermost ?? candidates[0]!;
    throw new UnresolvedReference('its target depends on the path that validation takes to reach it');
  }

  #resolve(written: string, from: SchemaNode): SchemaNode {
    const { resource, uri, fragment } = this.#resourceOf(written, from.baseUri, from.document, from.dialect);
    const { document, pointer } = resource;
    const target =
      fragment === '' || fragment.startsWith('/')
        ? this.nodeAt(document, pointer + fragment)
        : this.#anchors.get(`${document.nodes.get(pointer)?.baseUri ?? uri}#${fragment}`);
    if (target === undefined) throw new UnresolvedReference(`"${written}" does not point to a schema`);
    return target;
  }

  #resourceOf(
    written: string,
    baseUri: string,
    document: SchemaDocument,
    dialect: Dialect,
  ): { resource: Place; uri: string; fragment: string } {
    const parts = splitUri(written, baseUri);
    if (parts === undefined) throw new UnresolvedReference(`"${written}" is not a valid reference here`);
    const resource = this.#resources.get(parts.uri) ?? this.#loadNeighbour(written, parts.uri, document, dialect);
    return { ...parts, resource };
  }

  /** Finds a referenced file on disk. The folder of a document's `$id` corresponds to the folder of its file. */
  #loadNeighbour(written: string, uri: string, document: SchemaDocument, dialect: Dialect): Place {
    const [target, root] = [new URL(uri), new URL(document.nodes.get('')?.baseUri ?? document.url)];
    const isRelative = !/^([a-z][a-z\d+.-]*:|[\\/])/i.test(written);
    const isSameSite = root.protocol !== 'file:' && target.protocol === root.protocol && target.host === root.host;
    const notFetched = `"${written}" is not a neighbouring file, and URLs are never fetched`;
    if (
      !(root.protocol === 'file:' ? isRelative && target.protocol === 'file:' : isSameSite) ||
      !root.pathname.startsWith('/')
    )
      throw new UnresolvedReference(notFetched);
    const url = new URL(`./${posix.relative(new URL('.', root).pathname, target.pathname)}`, document.url);
    try {
      const resource = this.#resources.get(url.href) ?? {
        document: this.#load(relative('.', fileURLToPath(url)), dialect),
        pointer: '',
      };
      this.#resources.set(uri, resource);
      return resource;
    } catch (error) {
      if (error instanceof URIError || error instanceof TypeError) throw new UnresolvedReference(notFetched);
      const isMissing = error instanceof CommandError && error.message.startsWith('Cannot read');
      if (!isMissing) throw error;
      throw new UnresolvedReference(isRelative ? `"${written}" is not a readable file` : notFetched);
    }
  }
}

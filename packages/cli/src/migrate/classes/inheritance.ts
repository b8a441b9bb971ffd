import type { TS } from '../project/typescript';
import { type Base, isInstanceProperty, type SourceClass } from './classes';
import { type DecoratorUse, isRule, validates } from './decorators';
import { Unsupported } from './findings';

// A model's field is replaced whole when a subclass redeclares it, while class-validator merges the decorators of both
// declarations. This file computes the merged list, so that the redeclared field can state all of it.

/** The decorators that are in force for a property of a class. */
export interface Rules {
  readonly uses: readonly DecoratorUse[];
  /** Set if the property comes from `PartialType`, which adds a condition without a decorator. */
  readonly partial: 'nullish' | 'optional' | undefined;
  readonly declaration: TS.PropertyDeclaration;
  /** Inherited rules that this class overrides. class-validator applies them again in any subclass of it. */
  readonly overridden: readonly DecoratorUse[];
}

type RulesByName = ReadonlyMap<string, Rules>;

/** A subclass's decorator overrides the inherited decorators of the same category. */
function categoryOf(use: DecoratorUse): string | undefined {
  if (use.library === 'swagger') return 'swagger';
  if (!validates(use)) return use.name === 'Transform' ? undefined : use.name;
  if (use.name === 'IsOptional' || use.name === 'ValidateIf') return 'condition';
  return ['IsDefined', 'ValidateNested', 'Allow'].includes(use.name) ? use.name : 'constraint';
}

export const signatureOf = ({ name, args }: DecoratorUse): string =>
  `${name}(${args.map((argument) => argument?.getText().replace(/\s+/g, '')).join()})`;

const signaturesOf = ({ uses, partial }: Rules): string =>
  [partial, ...uses.filter(isRule).map(signatureOf).sort()].join();

function rulesOfBase(base: Base | undefined): RulesByName {
  if (base === undefined || base.kind === 'unknown') return new Map();
  if (base.kind === 'class') return rulesOf(base.owner);
  if (base.kind === 'intersection') {
    const merged = new Map<string, Rules>();
    for (const [name, rules] of base.sources.flatMap((source) => [...rulesOfBase(source)])) {
      const other = merged.get(name);
      if (other?.uses.some(isRule) && signaturesOf(other) !== signaturesOf(rules))
        throw new Unsupported(base.node, `the classes in IntersectionType have different rules for "${name}"`);
      merged.set(name, rules);
    }
    return merged;
  }
  const entries = [...rulesOfBase(base.source)];
  if (base.kind !== 'partial')
    return new Map(entries.filter(([name]) => base.keys.includes(name) === (base.kind === 'pick')));
  // Rules that were overridden still apply here, so `rulesOf` must go on to see them.
  return new Map(
    entries.map(([name, rules]) => [name, { ...rules, partial: base.allowsNull ? 'nullish' : 'optional' }]),
  );
}

function merge(inherited: Rules | undefined, own: readonly DecoratorUse[], declaration: TS.PropertyDeclaration): Rules {
  const categories = new Set(own.flatMap((use) => categoryOf(use) ?? []));
  const candidates = [...(inherited?.uses ?? []), ...(inherited?.overridden ?? [])];
  const isOverridden = (use: DecoratorUse): boolean => categories.has(categoryOf(use) ?? '');
  const repeated = new Set(own.map(signatureOf));
  return {
    uses: [...candidates.filter((use) => !isOverridden(use)), ...own],
    partial: categories.has('condition') ? undefined : inherited?.partial,
    declaration,
    overridden: candidates.filter((use) => validates(use) && isOverridden(use) && !repeated.has(signatureOf(use))),
  };
}

const cache = new WeakMap<SourceClass, RulesByName>();

/** The rules of every instance property of a class, including the inherited ones. */
export function rulesOf(owner: SourceClass): RulesByName {
  const cached = cache.get(owner);
  if (cached !== undefined) return cached;
  // A class that extends itself does not compile, but must not hang the command.
  cache.set(owner, new Map());
  try {
    const inherited = rulesOfBase(owner.base);
    const rules = new Map(inherited);
    for (const { name, node, uses } of owner.members) {
      if (name === undefined || !isInstanceProperty(node)) continue;
      const relevant = uses.filter((use) => isRule(use) || use.library === 'swagger');
      rules.set(name, merge(inherited.get(name), relevant, node));
    }
    for (const [name, { declaration, overridden, partial }] of rules) {
      const lost = overridden.find((use) => !(partial === 'nullish' && use.name === 'IsOptional'));
      if (declaration.parent === owner.node || lost === undefined) continue;
      throw new Unsupported(
        owner.node.name ?? owner.node,
        `class-validator applies the overridden @${lost.name} to the inherited property "${name}" again here. ` +
          'Redeclare the property with the rules that you want',
      );
    }
    cache.set(owner, rules);
    return rules;
  } catch (error) {
    cache.delete(owner);
    throw error;
  }
}

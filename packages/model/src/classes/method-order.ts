import { type Class, getOwn } from '#core';
import type { MethodDeclaration } from './declarations';

const sourceOf = (value: unknown): string | undefined =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : undefined;

/**
 * Sorts the model validators of one class into the order in which they are written, which decides whether a wrap
 * validator (static) encloses an after validator (not static). Compilers apply the decorators of static and instance
 * methods in separate passes, so for a class that has both, the order is taken from each method's position in the
 * class's source text. If a method is not found there, because another decorator replaced it, the wrap validators
 * enclose all the others.
 */
export function inSourceOrder(model: Class, methods: readonly MethodDeclaration[]): readonly MethodDeclaration[] {
  const validators = methods.filter(({ role, run }) => role === 'model-validator' && run === undefined);
  if (!validators.some(({ mode }) => mode === 'wrap') || validators.every(({ isStatic }) => isStatic)) return methods;
  const text = sourceOf(model)!;
  const positions = new Map(
    validators.map((method) => {
      const source = sourceOf(getOwn(method.isStatic ? model : (model.prototype as object), method.name));
      return [method, source === undefined ? -1 : text.indexOf(source)];
    }),
  );
  const isKnown = ![...positions.values()].includes(-1);
  const rank = (method: MethodDeclaration): number => (isKnown ? positions.get(method)! : Number(method.isStatic));
  return [...methods.filter((method) => !positions.has(method)), ...validators.sort((a, b) => rank(a) - rank(b))];
}

/** Whether `method` replaces `inherited`. A static and an instance method are unrelated unless their roles match. */
const overrides = (method: MethodDeclaration, inherited: MethodDeclaration): boolean =>
  method.name === inherited.name && (method.isStatic === inherited.isStatic || method.role === inherited.role);

/** Lists what an inherited method applied to and its overrides do not: the names of fields, or the whole model. */
function lostTargets(inherited: MethodDeclaration, replacements: readonly MethodDeclaration[]): string[] {
  const targetsOf = ({ fields }: MethodDeclaration): string[] => fields?.map((name) => `"${name}"`) ?? ['the model'];
  const kept = replacements.filter(({ role }) => role === inherited.role).flatMap(targetsOf);
  return kept.includes('"*"') || kept.includes('the model')
    ? []
    : targetsOf(inherited).filter((target) => !kept.includes(target));
}

/** Appends a class's methods to the inherited ones. An override takes the position of the method that it replaces. */
export function withOverrides<Method extends MethodDeclaration>(
  inherited: readonly Method[],
  added: readonly Method[],
  warn: (message: string) => void,
): Method[] {
  const replaced = inherited.flatMap((method) => {
    const replacements = added.filter((candidate) => overrides(candidate, method));
    if (replacements.length === 0) return [method];
    const lost = lostTargets(method, replacements);
    if (lost.length > 0)
      warn(
        `${method.name} overrides an inherited ${method.role.replace('-', ' ')}, which no longer runs for ${lost.join(', ')}. Rename it to keep both.`,
      );
    return replacements;
  });
  return [...new Set([...replaced, ...added])];
}

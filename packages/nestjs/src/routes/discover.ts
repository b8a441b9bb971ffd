import type { Type } from '@nestjs/common';
import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { isObject } from '#shared';
import { classOf } from '../base/objects';
import type { ModelPipeOptions } from '../options';
import { readRoute, type Route } from './route';

/** A method of a controller or a provider. */
export interface Method {
  readonly owner: Type;
  readonly key: string;
  readonly isController: boolean;
}

/** Returns the class of a provider or controller. For `useFactory`, it is known only once the factory has run. */
function providerClassOf({
  metatype,
  inject,
  instance,
}: {
  metatype: unknown;
  inject?: unknown;
  instance: unknown;
}): unknown {
  if (typeof metatype === 'function' && !inject) return metatype;
  // The provider may be a proxy that throws when a property is read outside a request, so only its prototype is read.
  return isObject(instance) && classOf(instance);
}

/** Lists the methods of every controller and provider of an application. */
export function findMethods(modules: ModulesContainer): Method[] {
  const all = [...modules.values()];
  const controllers = new Set(all.flatMap((module) => [...module.controllers.values()]).map(providerClassOf));
  const providers = all.flatMap((module) => [...module.providers.values()]).map(providerClassOf);
  const scanner = new MetadataScanner();
  return [...new Set([...controllers, ...providers])]
    .filter((owner): owner is Type => typeof owner === 'function' && isObject(owner.prototype))
    .flatMap((owner) =>
      scanner
        .getAllMethodNames(owner.prototype as object)
        .map((key) => ({ owner, key, isController: controllers.has(owner) })),
    );
}

/** Finds the handlers of every controller, gateway and resolver of an application. */
export const findRoutes = (modules: ModulesContainer, options: ModelPipeOptions): Route[] =>
  findMethods(modules).flatMap(({ owner, key, isController }) => readRoute(owner, key, isController, options) ?? []);

import { BadRequestException, ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ModelithModule, ModelPipe } from 'modelith/nestjs';
import sury from '../speed/libraries/sury.mjs';
import { loadTypeScript } from '../support/typescript.mjs';

const load = (path) => loadTypeScript(new URL(path, import.meta.url));
const model = async () => (await load('../speed/libraries/models.ts')).Order;

/**
 * Each way to take an order: the class of the body, and what a server needs to use it. An interceptor costs Nest
 * time whatever it does, so each library is there as a pipe alone, and with its handling of responses.
 */
export const subjects = {
  ValidationPipe: async () => ({
    metatype: (await load('dto.ts')).OrderDto,
    pipes: [new ValidationPipe({ transform: true, whitelist: true })],
  }),
  ModelPipe: async () => ({ metatype: await model(), pipes: [new ModelPipe()] }),
  'a pipe around Sury': () => {
    const { validate } = sury().order;
    function transform(input) {
      try {
        return validate(input);
      } catch (error) {
        throw new BadRequestException(error.message);
      }
    }
    return { metatype: Object, pipes: [{ transform }] };
  },
  'ValidationPipe and ClassSerializerInterceptor': async () => ({
    ...(await subjects.ValidationPipe()),
    interceptors: [new ClassSerializerInterceptor(new Reflector())],
  }),
  ModelithModule: async () => ({ metatype: await model(), imports: [ModelithModule.forRoot()] }),
  'no validation': () => ({ metatype: Object }),
};

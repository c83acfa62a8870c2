import type { Method } from './core/method.ts';
import { holtWinters } from './holt-winters/holt-winters.ts';

const methods = {
  'holt-winters': holtWinters,
};

export type MethodName = keyof typeof methods;

/** Every method, by the name that users select it with. */
export const METHODS: Readonly<Record<MethodName, Method>> = methods;
export const METHOD_NAMES = Object.keys(methods) as MethodName[];
export const DEFAULT_METHOD: MethodName = 'holt-winters';

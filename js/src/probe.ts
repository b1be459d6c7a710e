// Libraries are recognised by shape: importing them would make them dependencies, and
// `instanceof` fails across the realms that test runners create.

import { Object } from "./globals";

export type Fields = Record<PropertyKey, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

/** Reads a property of anything, including objects whose getters or proxies throw. */
export function peek(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Fields | null | undefined)?.[key];
  } catch {
    return undefined;
  }
}

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return isObject(value) && names.every((name) => typeof peek(value, name) === "function");
}

export function className(value: object): string {
  const name = peek(peek(Object.getPrototypeOf(value), "constructor"), "name");
  return typeof name === "string" && name !== "" ? name : "Object";
}

export function isDomNode(value: unknown): value is Node {
  return hasMethods(value, "cloneNode") && typeof peek(value, "nodeType") === "number";
}

// What React's own objects look like, from React 16 on.

import { theGlobal } from "./globals";
import { className, type Fields, hasMethods, isDomNode, isObject, peek } from "./probe";

export type ReactElement = { type: unknown; props: Fields };

/** "element" for an object tagged `Symbol(react.element)`, and so on. */
export function reactTag(value: unknown): string | undefined {
  return symbolTag(peek(value, "$$typeof"));
}

function symbolTag(symbol: unknown): string | undefined {
  return typeof symbol === "symbol" ? /^react\.(.+)/.exec(symbol.description ?? "")?.[1] : undefined;
}

export function isElement(value: unknown): value is ReactElement {
  const tag = reactTag(value);
  return tag === "element" || tag === "transitional.element";
}

export function isFragmentType(type: unknown): boolean {
  return symbolTag(type) === "fragment";
}

export function isComponent(value: unknown): boolean {
  const tag = reactTag(value);
  return typeof value === "function" || tag === "memo" || tag === "forward_ref" || tag === "lazy";
}

/** The name Jest would print for an element of this type. */
export function displayName(type: unknown): string {
  if (typeof type === "string") return type;
  const builtIn = symbolTag(type);
  if (builtIn) return `React.${builtIn.replace(/(?:^|_)(.)/g, (_, c: string) => c.toUpperCase())}`;

  const tag = reactTag(type);
  if (tag === "provider") return "Context.Provider";
  if (tag === "consumer") return "Context.Consumer";
  // From React 19 on a context is its own provider; before, it was its own consumer.
  if (tag === "context") {
    return peek(type, "Provider") === type ? "Context.Provider" : "Context.Consumer";
  }
  const own = ownName(type);
  if (own) return own;
  if (tag === "forward_ref") return wrapped("ForwardRef", peek(type, "render"));
  if (tag === "memo") return wrapped("Memo", peek(type, "type"));
  return tag === "lazy" ? "Lazy" : "Unknown";
}

function ownName(type: unknown): string {
  const name = peek(type, "displayName") || peek(type, "name");
  return typeof name === "string" ? name : "";
}

function wrapped(wrapper: string, inner: unknown): string {
  const name = ownName(inner);
  return name ? `${wrapper}(${name})` : wrapper;
}

/** An element of test-renderer, which React Native Testing Library 14 is built on. */
export function isHostInstance(value: unknown): boolean {
  return hasMethods(value, "queryAll", "toJSON");
}

/** An element of react-test-renderer, or of React Native Testing Library 13. */
export function isTestInstance(value: unknown): boolean {
  return hasMethods(value, "findAll", "findByType");
}

/** A short label for live objects, through which the renderer's whole state could be reached. */
export function opaqueLabel(value: Fields): string | undefined {
  const tag = reactTag(value);
  if (tag === "context" || tag === "provider" || tag === "consumer") return "[Context]";
  if (tag === "portal") return "[Portal]";
  if (isDomNode(value)) return `[${className(value)}]`;
  if (peek(value, "window") === value || value === theGlobal) return "[Window]";
  if ("stateNode" in value && "memoizedProps" in value && "return" in value) return "[Fiber]";
  if (isObject(peek(value, "isReactComponent"))) {
    return `[Component ${displayName(peek(value, "constructor"))}]`;
  }
  const nativeTag = peek(value, "__nativeTag") ?? peek(value, "_nativeTag");
  const isNativeView = typeof nativeTag === "number" && hasMethods(value, "measure");
  if (isNativeView || isHostInstance(value) || isTestInstance(value)) return "[HostInstance]";
  return undefined;
}

// Walks the trees of React's renderers. They differ only in where a node keeps its children.

import { Array, String, Symbol } from "./globals";
import { type Fields, isObject, peek } from "./probe";
import { displayName, isElement, isFragmentType, reactTag } from "./react";
import type { Encoder } from "./values";
import type { Child } from "./wire";

/** A node without a type stands for its children. */
type Parts = { type?: unknown; props?: unknown; children?: unknown };
type Dialect = (node: Fields) => Parts | undefined;

/** What `toJSON()` returns, in react-test-renderer and in test-renderer. */
export const testJson: Dialect = (node) => (typeof node.type === "string" ? node : undefined);

export const elements: Dialect = (node) => {
  if (reactTag(node) === "portal") return { children: node.children };
  if (!isElement(node)) return undefined;
  const { type, props } = node;
  return { type: isFragmentType(type) ? undefined : type, props, children: props.children };
};

/** Gives what the renderer's own `toJSON()` would: host nodes, less those Suspense has hidden. */
export const testInstances: Dialect = (node) => {
  if (typeof node.type !== "string") return { children: node.children };
  return peek(peek(node._fiber, "stateNode"), "isHidden") === true ? {} : node;
};

/** Components stay as nodes, as they do in Enzyme's own snapshots. */
export const enzymeNodes: Dialect = (node) => {
  if (typeof node.nodeType !== "string") return elements(node);
  const isWrapper = node.nodeType === "portal" || isFragmentType(node.type);
  return { type: isWrapper ? undefined : node.type, props: node.props, children: node.rendered };
};

export function readNodes(source: unknown, dialect: Dialect, encoder: Encoder): Child[] {
  const { budget } = encoder;

  function add(node: unknown, siblings: Child[]): void {
    if (node === null || node === undefined || typeof node === "boolean") return;
    if (isObject(node) && Symbol.iterator in node) {
      budget.enter("[]");
      for (const item of node as unknown as Iterable<unknown>) add(item, siblings);
      budget.leave();
      return;
    }
    const parts = isObject(node) ? dialect(node) : undefined;
    if (parts === undefined) {
      siblings.push(text(node));
      return;
    }
    const type = parts.type === undefined ? undefined : displayName(parts.type);
    let children = siblings;
    budget.enter(`<${type ?? ""}>`);
    if (type !== undefined) {
      children = [];
      siblings.push({ type, props: encoder.props(parts.props), children });
    }
    const inner = parts.children;
    for (const child of Array.isArray(inner) ? inner : [inner]) add(child, children);
    budget.leave();
  }

  /** Components that were not rendered can have any child, such as a render function. */
  function text(child: unknown): string {
    const isNumber = typeof child === "number" || typeof child === "bigint";
    const encoded = encoder.value(isNumber ? String(child) : child);
    return typeof encoded === "string" ? encoded : JSON.stringify(encoded);
  }

  const roots: Child[] = [];
  add(source, roots);
  return roots;
}

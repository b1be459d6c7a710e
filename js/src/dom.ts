import type { Budget } from "./budget";
import { fail } from "./errors";
import { type Fields, isObject, peek } from "./probe";
import { StyleReader } from "./styles";
import { type Child, emptyObject, escapeKey, FUNCTION, type JsonObject } from "./wire";

// The `Node` global may be missing, or belong to another window.
const ELEMENT = 1;
const TEXT = 3;
const CDATA = 4;
const DOCUMENT = 9;
const FRAGMENT = 11;

/** Inputs whose `value` only mirrors the attribute, or a default that the markup never said. */
const FIXED_VALUE = ["button", "checkbox", "hidden", "image", "radio", "reset", "submit"];

export function readDom(roots: Node[], budget: Budget): Child[] {
  const styles = new StyleReader();

  function add(node: Node, siblings: Child[], isRoot: boolean): void {
    if (node.nodeType === TEXT || node.nodeType === CDATA) {
      const text = node.nodeValue ?? "";
      budget.spend(text.length);
      siblings.push(text);
    } else if (node.nodeType === DOCUMENT || node.nodeType === FRAGMENT) {
      for (const child of childrenOf(node)) add(child, siblings, isRoot);
    } else if (node.nodeType === ELEMENT) {
      const element = node as Element;
      const type = element.localName;
      budget.enter(`<${type}>`);
      const props = propsOf(element);
      const computedStyle = styles.hiding(element, isRoot);
      if (computedStyle) props.computedStyle = computedStyle;
      const children: Child[] = [];
      if (type !== "textarea") for (const child of childrenOf(node)) add(child, children, false);
      siblings.push({ type, props, children });
      budget.leave();
    }
  }

  const nodes: Child[] = [];
  for (const root of roots) {
    if (reactRoot(root) === "unmounted") failUnmounted();
    add(root, nodes, true);
  }
  return nodes;
}

/** All that Testing Library's queries see, portals included, less its own wrapper. */
export function pageRoots(base: Node, container?: Node): Node[] {
  if (container && reactRoot(container) === "unmounted") failUnmounted();
  if (container && !base.contains(container)) return childrenOf(container);

  const live = childrenOf(base).filter((node) => reactRoot(node) !== "unmounted");
  if (!container && live.length === 0) {
    fail("the page is empty. Call render(…) first, and capture before unmount or cleanup.");
  }
  return live.flatMap((node) => {
    const isContainer = node === container || reactRoot(node) === "mounted";
    const isBare = node.nodeName === "DIV" && !(node as Element).hasAttributes();
    return isContainer && node !== base && isBare ? childrenOf(node) : [node];
  });
}

function failUnmounted(): never {
  fail("this render has been unmounted. Capture it before unmount or cleanup.");
}

/** By sibling, because indexing jsdom's `childNodes` is slow. */
function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** React DOM hangs its data on nodes, under keys with a random ending. */
function reactData(node: Node, ...prefixes: string[]): unknown {
  const key = Object.keys(node).find((key) => prefixes.some((prefix) => key.startsWith(prefix)));
  return key === undefined ? undefined : peek(node, key);
}

function reactRoot(node: Node): "mounted" | "unmounted" | undefined {
  const root = reactData(node, "__reactContainer$");
  if (root === undefined) return undefined;
  return root === null ? "unmounted" : "mounted";
}

function propsOf(element: Element): JsonObject {
  const props = emptyObject();
  for (const { name, value } of Array.from(element.attributes)) {
    if (name !== "children") props[escapeKey(name)] = value;
  }
  addLiveState(element, props);
  const reactProps = reactData(element, "__reactProps$", "__reactEventHandlers$");
  if (isObject(reactProps)) addHandlers(reactProps, props);
  return props;
}

/** Attributes hold only the initial state; what the user typed and ticked is in properties. */
function addLiveState(element: Element, props: JsonObject): void {
  const flag = (name: string) => {
    if (peek(element, name) === true) props[name] = "";
    else Reflect.deleteProperty(props, name);
  };
  const { localName, type, value } = element as HTMLInputElement;
  if (localName === "option") flag("selected");
  if (localName === "input") {
    flag("checked");
    flag("indeterminate");
  }
  const isTyped =
    localName === "textarea" || (localName === "input" && !FIXED_VALUE.includes(type));
  if (isTyped && typeof value === "string") props.value = value;
}

function addHandlers(reactProps: Fields, props: JsonObject): void {
  for (const [name, handler] of Object.entries(reactProps)) {
    if (/^on[A-Z]/.test(name) && typeof handler === "function") props[name] = FUNCTION;
  }
}

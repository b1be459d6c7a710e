import type { Budget } from "./budget";
import { fail } from "./errors";
import { Object, Reflect } from "./globals";
import { type Fields, isObject, peek } from "./probe";
import { sheetsOf } from "./sheets";
import { type Child, emptyObject, escapeKey, FUNCTION, type JsonObject, type Styles, type ViewNode } from "./wire";

// The `Node` global may be missing, or belong to another window.
const ELEMENT = 1;
const TEXT = 3;
const CDATA = 4;
const DOCUMENT = 9;
const FRAGMENT = 11;

/** Inputs whose `value` only mirrors the attribute, or a default that the markup never said. */
const FIXED_VALUE = ["button", "checkbox", "hidden", "image", "radio", "reset", "submit"];

export type Dom = { roots: Child[]; styles?: Styles; isVersion2: boolean };

/** In a real browser, what it has worked out for an element takes the place of the sheets. */
type Computed = (element: Element, isRoot: boolean) => JsonObject;

/** A bundler gives these new names and contents with every build. */
const CODE = /^(script|style|link|noscript)$/;

type Options = {
  computed?: Computed;
  /** Corrects the props of an element. */
  adjust?(element: Element, props: JsonObject): void;
};

export function readDom(subjects: (Node | string)[], budget: Budget, { computed, adjust }: Options = {}): Dom {
  const classes = new Set<string>();
  const styleElements = new Set<Node>();
  /** Their sheets are read last, when all the classes are known. */
  const scopes: [Document | ShadowRoot, JsonObject][] = [];
  let isVersion2 = false;

  function attributesOf(element: Element, type: string): JsonObject {
    const props = propsOf(element, type);
    if (typeof props.class === "string") for (const name of props.class.split(/\s+/)) classes.add(name);
    return props;
  }

  function scopeOf(root: Document | ShadowRoot, children: Child[]): ViewNode {
    const props = emptyObject();
    scopes.push([root, props]);
    isVersion2 = true;
    return { type: root.nodeType === DOCUMENT ? "@document" : "@shadow-root", props, children };
  }

  function addChildren(parent: Node, children: Child[]): Child[] {
    for (let child = parent.firstChild; child; child = child.nextSibling) add(child, children);
    return children;
  }

  function add(node: Node, siblings: Child[]): void {
    const { nodeType } = node;
    if (nodeType === TEXT || nodeType === CDATA) {
      const text = node.nodeValue ?? "";
      budget.spend(text.length);
      siblings.push(text);
    } else if (nodeType === ELEMENT) {
      const element = node as Element;
      const type = element.localName;
      if (computed && CODE.test(type)) return;
      budget.enter(`<${type}>`);
      const props = attributesOf(element, type);
      adjust?.(element, props);
      const css = computed?.(element, places.has(node) || type === "html");
      if (css && (Object.keys(css).length > 0 || "style" in props)) props["@css"] = css;
      const children: Child[] = [];
      const inner = type === "iframe" ? pageIn(element) : element.shadowRoot;
      if (inner) children.push(scopeOf(inner, addChildren(inner, [])));
      if (type === "style") styleElements.add(element);
      if (type !== "textarea") addChildren(node, children);
      siblings.push({ type, props, children });
      budget.leave();
    }
  }

  const roots: Child[] = [];
  const places = new Map<Node, number>();
  let elements = 0;
  for (const subject of subjects) {
    if (typeof subject === "string") {
      roots.push(subject);
      continue;
    }
    if (reactRoot(subject) === "unmounted") failUnmounted();
    for (const root of subject.nodeType === DOCUMENT || subject.nodeType === FRAGMENT
      ? childrenOf(subject)
      : [subject]) {
      // The reader joins texts that follow each other, so only elements are counted.
      if (root.nodeType === ELEMENT) places.set(root, elements++);
      add(root, roots);
    }
  }

  if (computed) return { roots, isVersion2: true };

  /** The roots' ancestors, with the elements beside each, which selectors may ask about. */
  function surroundings(document: Document): Child[] | undefined {
    const above = new Set<Node>();
    for (const root of places.keys())
      for (let at = parentOf(root); at && !above.has(at); at = parentOf(at)) above.add(at);
    const inside = (parent: Node): Child[] =>
      childrenOf(parent).flatMap((node): Child[] => {
        const root = places.get(node);
        if (root !== undefined) return [{ type: "@subject", props: { root }, children: [] }];
        if (node.nodeType !== ELEMENT) return [];
        const element = node as Element;
        const { localName: type, shadowRoot } = element;
        const props = attributesOf(element, type);
        // What was typed there is no part of this capture.
        delete props.value;
        const shadow = shadowRoot && above.has(shadowRoot) ? [scopeOf(shadowRoot, inside(shadowRoot))] : [];
        return [{ type, props, children: above.has(node) ? [...shadow, ...inside(node)] : [] }];
      });
    return above.has(document) ? inside(document) : undefined;
  }

  const [first] = places.keys();
  const document = first?.ownerDocument;
  const isStyled = document && (hasSheets(document) || first.getRootNode() !== first.getRootNode({ composed: true }));
  const page = isStyled ? surroundings(document) : undefined;
  const sheetsIn = (root: Document | ShadowRoot) => {
    const texts = sheetsOf(root, styleElements, classes);
    for (const text of texts) budget.spend(text.length);
    return texts;
  };
  for (const [root, props] of scopes) props.sheets = sheetsIn(root);
  const styles = isStyled ? { sheets: sheetsIn(document), page } : undefined;
  return { roots, styles, isVersion2: isVersion2 || styles !== undefined };
}

function hasSheets({ styleSheets, adoptedStyleSheets, head }: Document): boolean {
  return styleSheets?.length > 0 || adoptedStyleSheets?.length > 0 || head?.lastElementChild?.localName === "style";
}

function parentOf(node: Node): Node | null {
  return node.parentNode ?? (node.nodeType === FRAGMENT ? ((node as Partial<ShadowRoot>).host ?? null) : null);
}

/** A frame's document, if it is of this origin and has anything in it. */
function pageIn(frame: Element): Document | undefined {
  const page = peek(frame, "contentDocument") as Document | null | undefined;
  return page?.body?.hasChildNodes() ? page : undefined;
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

/** Every snapshot and every negative check of it would pass, whatever a portal shows. */
export function refuseEmptyContainer(node: Node): void {
  const isBare = node.nodeName === "DIV" && !(node as Element).hasAttributes() && !node.hasChildNodes();
  if (isBare && (reactRoot(node) === "mounted" || (!reactRoot(node) && node.parentNode?.nodeName === "BODY"))) {
    fail(
      "this container is empty. If its content is in a portal, or is meant to be nothing, " +
        "pass the screen or all that render() returned.",
    );
  }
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
function reactKey(node: Node, start: RegExp): string | undefined {
  return Object.keys(node).find((key) => start.test(key));
}

let lastPropsKey = "";

/** Listing the keys of a form or a select is slow, and a page nearly always has one React. */
function reactProps(element: Element): unknown {
  const known = lastPropsKey && peek(element, lastPropsKey);
  if (known) return known;
  const key = reactKey(element, /^__react(Props|EventHandlers)\$/);
  return key && peek(element, (lastPropsKey = key));
}

function reactRoot(node: Node): "mounted" | "unmounted" | undefined {
  const key = reactKey(node, /^__reactContainer\$/);
  const root = key && peek(node, key);
  if (root === undefined) return undefined;
  return root === null ? "unmounted" : "mounted";
}

function propsOf(element: Element, type: string): JsonObject {
  const props = emptyObject();
  // In jsdom this is many times as fast as going through `attributes`.
  for (const name of element.getAttributeNames()) {
    if (name !== "children")
      props[escapeKey(name)] = element.getAttribute(name) ?? element.getAttributeNS(null, name) ?? "";
  }
  if (type === "input" || type === "option" || type === "textarea") addLiveState(element, props);
  if ("popover" in props && "showPopover" in element && element.matches(":popover-open")) props["@open"] = "";
  const given = reactProps(element);
  if (isObject(given)) addHandlers(given, props);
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
  const isTyped = localName === "textarea" || (localName === "input" && !FIXED_VALUE.includes(type));
  if (isTyped && typeof value === "string") props.value = value;
}

function addHandlers(given: Fields, props: JsonObject): void {
  for (const name of Object.keys(given)) {
    if (typeof given[name] === "function" && /^on[A-Z]/.test(name)) props[name] = FUNCTION;
  }
}

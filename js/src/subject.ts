// Tells what the test handed over, and refuses whatever would make a tree that checks nothing.

import { pageRoots, readDom } from "./dom";
import { fail } from "./errors";
import { elements, enzymeNodes, readNodes, testInstances, testJson } from "./nodes";
import { className, type Fields, hasMethods, isDomNode, isObject, peek } from "./probe";
import { isComponent, isElement, isHostInstance, isTestInstance, reactTag } from "./react";
import { Encoder } from "./values";
import { type Captured, type Child, type JsonObject, type Kind, view } from "./wire";
import { correctProps, wholeView, wrappedNode } from "./wrappers";

/** DOM nodes are read last, and all together, since they share the page's styles. */
type Roots = { kind: Exclude<Kind, "dom">; roots: Child[] } | DomRoots;
/** `earlier` are the roots that snapshots before version 3 hold, if those are others. */
type DomRoots = { kind: "dom"; roots: (Node | string)[]; earlier?: (Node | string)[] };

export function readSubject(subject: unknown): Captured {
  refuseMistakes(subject);
  if (!isObject(subject)) return readValue(subject);
  if (hasMethods(subject, "rerender", "unmount") && isObject(peek(subject, "result"))) {
    return readHook(peek(subject.result, "current"));
  }
  const encoder = new Encoder();
  const found = readView(subject, encoder) ?? readList(subject, encoder);
  if (found?.kind === "dom") return readPage(found, encoder);
  if (found) return view(found.kind, found.roots);
  refuseWrapper(subject);
  return readValue(subject);
}

function readPage({ roots, earlier }: DomRoots, encoder: Encoder): Captured {
  const read = (nodes: DomRoots["roots"], adjust?: (element: Element, props: JsonObject) => void): Captured => {
    const { roots, styles, isVersion2 } = readDom(nodes, encoder.budget, { adjust });
    return { ...view("dom", roots), $treecheck: isVersion2 ? 2 : 1, ...styles };
  };
  let differs = earlier !== undefined;
  const captured = read(roots, (element, props) => {
    if (correctProps(element, props, encoder)) differs = true;
  });
  return differs ? { ...captured, earlier: read(earlier ?? roots) } : captured;
}

export function readValue(value: unknown): Captured {
  refusePromise(value);
  if (value === undefined) fail("got undefined, so there is nothing to capture. Check the value.");
  return { $treecheck: 1, kind: "value", tree: new Encoder().value(value) };
}

function readHook(current: unknown): Captured {
  if (current === undefined) {
    fail("the hook's result.current is undefined. Return a value from renderHook's callback.");
  }
  return readValue(current);
}

function refusePromise(value: unknown): void {
  if (hasMethods(value, "then")) {
    fail("got a promise. Await it first, as in capture(name, await render(<App />)).");
  }
}

function refuseMistakes(subject: unknown): void {
  refusePromise(subject);
  if (subject === null) {
    fail(
      "got null: a query found nothing, or nothing is rendered. To capture an empty render, " +
        "pass the renderer or screen itself; for the value null, use captureValue.",
    );
  }
  if (isComponent(subject)) {
    fail("got a function or a component. Call or render it, and capture the result.");
  }
  if (hasMethods(subject, "getState", "dispatch", "subscribe")) {
    fail("got a store, whose state is out of reach. Capture store.getState().");
  }
  if (peek(subject, "cheerio") === "[cheerio object]") {
    fail("got the result of Enzyme's render(). Capture a mount() or shallow() wrapper.");
  }
}

function readView(subject: unknown, encoder: Encoder): Roots | undefined {
  const react = (kind: "native" | "view", source: unknown, dialect = testJson): Roots => ({
    kind,
    roots: readNodes(source, dialect, encoder),
  });
  const dom = (nodes: Node[]): Roots => ({ kind: "dom", roots: nodes });

  if (isDomNode(subject)) return dom([subject]);
  if (!isObject(subject)) return undefined;
  const wrapped = wrappedNode(subject);
  if (wrapped) {
    const roots = wholeView(subject, wrapped);
    return { kind: "dom", roots, earlier: roots.length === 1 && roots[0] === wrapped ? undefined : [wrapped] };
  }
  if (isElement(subject)) return react("view", subject, elements);
  if (isTestJson(subject)) return react("view", subject);

  if (hasMethods(subject, "getByText", "toJSON")) return react("native", nativeScreen(subject));
  if (hasMethods(subject, "getByText")) return dom(domScreen(subject));
  if (isHostInstance(subject)) return react("native", hostInstance(subject));
  if (hasMethods(subject, "toJSON", "toTree")) {
    mounted(() => subject.root);
    return react("view", call(subject, "toJSON"));
  }
  if (isTestInstance(subject)) {
    mounted(() => subject.children);
    return react("view", subject, testInstances);
  }
  if (hasMethods(subject, "getNodesInternal", "exists")) {
    const nodes = call(subject, "getNodesInternal") as unknown[];
    if (nodes.length === 0) {
      fail("this Enzyme wrapper is empty. Check its selector, and capture before unmount().");
    }
    // An unmounted shallow wrapper cannot be told from one whose component rendered null.
    if (nodes.every((node) => node === null)) {
      fail("this Enzyme wrapper is empty: it is unmounted, or rendered nothing. Try mount().");
    }
    return react("view", nodes, enzymeNodes);
  }
  return undefined;
}

/** Where libraries that are not known here keep the view that they wrap, often behind a getter. */
const VIEW_KEYS = ["element", "el", "$el", "nativeElement", "container", "baseElement", "node", "dom", "host", "root"];

/** As a value, such an object would be the same whatever the view shows. */
function refuseWrapper(subject: Fields): void {
  if (hasMethods(subject, "locator", "evaluate")) {
    fail('got a page or a locator of a real browser. Use the matchers of "treecheck/playwright".');
  }
  const holdsView = (key: string) => {
    const value = peek(subject, key);
    return isDomNode(value) || (isObject(value) && (isTestInstance(value) || isHostInstance(value)));
  };
  const keys = Object.keys(subject);
  const key = (Array.isArray(subject) ? [] : [...VIEW_KEYS, ...keys]).find(holdsView);
  const isData = (other: string) =>
    !holdsView(other) && (peek(subject, other) ?? null) !== null && typeof peek(subject, other) !== "function";
  if (key !== undefined && (className(subject) !== "Object" || !keys.some(isData))) {
    fail(
      `got an object that wraps a view, and is not one that treecheck knows. Capture its \`${key}\`, or use captureValue.`,
    );
  }
}

/** Several roots from `toJSON()`, or the matches of a query. */
function readList(subject: Fields, encoder: Encoder): Roots | undefined {
  const isDomList = ["NodeList", "HTMLCollection"].includes(className(subject));
  if (!isDomList && !Array.isArray(subject)) return undefined;
  const items = Array.from(subject as unknown as ArrayLike<unknown>);
  if (isDomList && items.length === 0) fail("this list of DOM nodes is empty. Check its selector.");

  let kind: Kind | undefined;
  const roots: (Child | Node)[][] = [];
  const earlier: typeof roots = [];
  let differs = false;
  for (const item of items) {
    if (typeof item === "string") {
      roots.push([item]);
      earlier.push([item]);
      continue;
    }
    const found = readView(item, encoder);
    if (!found || (kind && kind !== found.kind)) return undefined;
    kind = found.kind;
    roots.push(found.roots);
    const before = found.kind === "dom" ? found.earlier : undefined;
    earlier.push(before ?? found.roots);
    differs ||= before !== undefined;
  }
  return kind && ({ kind, roots: roots.flat(), earlier: differs ? earlier.flat() : undefined } as Roots);
}

/** The tag does not survive a trip through JSON text, so the exact shape counts too. */
function isTestJson(value: Fields): boolean {
  if (reactTag(value) === "test.json") return true;
  const children = peek(value, "children");
  return (
    Object.keys(value).length === 3 &&
    typeof peek(value, "type") === "string" &&
    isObject(peek(value, "props")) &&
    (children === null || Array.isArray(children))
  );
}

function nativeScreen(screen: Fields): unknown {
  return mounted(() => {
    // Both throw when nothing is mounted, where `toJSON()` may just return null.
    void ("UNSAFE_root" in screen ? (screen.UNSAFE_root as Fields).children : screen.container);
    return call(screen, "toJSON");
  });
}

function hostInstance(instance: Fields): unknown {
  let top = instance;
  while (isObject(top.parent)) top = top.parent;
  if (top.type !== "") fail("this element is no longer on the screen. Query for it again.");
  return call(instance, "toJSON");
}

function domScreen(queries: Fields): Node[] {
  const { baseElement, container } = queries;
  if (isDomNode(container)) {
    return pageRoots(isDomNode(baseElement) ? baseElement : container, container);
  }
  if (!hasMethods(queries, "debug")) {
    fail("got a set of queries, as within() returns. Capture the element itself.");
  }
  if (typeof document === "undefined") fail("there is no document. Run this test in jsdom.");
  return pageRoots(document.body);
}

function call(object: Fields, method: string): unknown {
  return (object[method] as () => unknown).call(object);
}

function mounted<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    fail(
      "nothing is mounted. Render first (await render(…), or create(…) inside act), " +
        "and capture before unmount or cleanup.",
      error,
    );
  }
}

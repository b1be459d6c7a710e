// The wrappers of Vue Test Utils, Vue's components, and Angular's fixtures.

import { fail } from "./errors";
import { type Fields, hasMethods, isDomNode, isObject, peek } from "./probe";
import type { Encoder } from "./values";
import type { JsonObject } from "./wire";

type VNode = {
  type?: { __isTeleport?: boolean };
  el?: Node | null;
  anchor?: Node | null;
  children?: unknown;
  component?: { subTree?: VNode } | null;
  suspense?: { activeBranch?: VNode | null } | null;
};

/** For a component with several roots, Vue Test Utils gives their parent. */
export function wrappedNode(subject: Fields): Node | undefined {
  const isVue = hasMethods(subject, "exists") && !hasMethods(subject, "getNodesInternal");
  if (isVue && (subject.exists as () => unknown)() === false) {
    fail("this wrapper is empty. Check its selector, and capture before unmount().");
  }
  const isAngular = hasMethods(subject, "detectChanges") || hasMethods(subject, "triggerEventHandler");
  const node = peek(
    subject,
    isVue ? "element" : isAngular ? "nativeElement" : hasMethods(subject, "$forceUpdate") ? "$el" : "",
  );
  return isDomNode(node) ? node : undefined;
}

/** The roots of a wrapper whose node is `node`, and then all that it teleports elsewhere. */
export function wholeView(subject: Fields, node: Node): Node[] {
  const instance = peek(hasMethods(subject, "$forceUpdate") ? subject : peek(subject, "vm"), "$");
  const vnode = (peek(instance, "subTree") ?? peek(node, "__vnode")) as VNode | undefined;
  if (!vnode) return [node];
  const all = [...(instance ? nodesOf(vnode) : [node]), ...teleported(vnode)];
  const roots = all.filter((one, at) => one.nodeValue !== "" && all.findIndex((other) => other.contains(one)) === at);
  return roots.length > 0 ? roots : [node];
}

function inner({ component, suspense }: VNode): VNode | undefined {
  return component?.subTree ?? suspense?.activeBranch ?? undefined;
}

function nodesOf(vnode: VNode): Node[] {
  const rendered = inner(vnode);
  if (rendered) return nodesOf(rendered);
  const nodes: Node[] = [];
  for (let node = vnode.el; node; node = vnode.anchor && node !== vnode.anchor ? node.nextSibling : null) {
    nodes.push(node);
  }
  return nodes;
}

function teleported(vnode: VNode): Node[] {
  const rendered = inner(vnode);
  if (rendered) return teleported(rendered);
  const children = (Array.isArray(vnode.children) ? vnode.children.filter(isObject) : []) as VNode[];
  return [...(vnode.type?.__isTeleport ? children.flatMap(nodesOf) : []), ...children.flatMap(teleported)];
}

/**
 * TestBed numbers its roots in the order of the tests, and a stub of Vue's turns an object into
 * `[object Object]`. Returns whether there was any such thing to correct.
 */
export function correctProps(element: Element, props: JsonObject, encoder: Encoder): boolean {
  let isCorrected = "ng-version" in props;
  if (isCorrected && /^root\d+$/.test(String(props.id))) delete props.id;
  if (isCorrected) delete props["ng-version"];
  const given = element.localName.endsWith("-stub") && peek(peek(element, "__vnode"), "props");
  for (const [name, value] of isObject(given) ? Object.entries(given) : []) {
    if (!String(props[name.toLowerCase()]).includes("[object ") || !isObject(value)) continue;
    props[name.toLowerCase()] = encoder.value(value);
    isCorrected = true;
  }
  return isCorrected;
}

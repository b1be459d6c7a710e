// The shapes that the command line tool reads.

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export type ViewNode = { type: string; props: JsonObject; children: Child[] };
export type Child = ViewNode | string;

/** For "view", the reader infers the platform from the node types. */
export type Kind = "native" | "dom" | "view" | "value";
/** The CSS that may apply to a DOM tree, and the elements around the tree if it is on the page. */
export type Styles = { sheets: string[]; page?: Child[] };
/** A capture has the earliest version that can hold it. `earlier` is for snapshots before version 3. */
export type Captured = { $treecheck: 1 | 2; kind: Kind; tree: Json; earlier?: Captured } & Partial<Styles>;

export const FUNCTION = "[Function]";

/** Something JSON cannot say, in the words Jest's snapshots use for it. */
export function js(text: string): Json {
  return { $js: text };
}

/** Keeps a user's key apart from the format's own markers. */
export function escapeKey(key: string): string {
  return key.startsWith("$") && /^\$+(js|class|element|treecheck)$/.test(key) ? `$${key}` : key;
}

// `Object.create(null)` would make hash tables, which are slow to fill and to write as JSON.
class Bare {
  [key: string]: Json;
}
Object.setPrototypeOf(Bare.prototype, null);
Reflect.deleteProperty(Bare.prototype, "constructor");

/** Inherits nothing, so that `__proto__` is a key like any other. */
export function emptyObject(): JsonObject {
  return new Bare();
}

export function view(kind: Kind, roots: Child[]): Captured {
  const [first] = roots;
  if (first === undefined) return { $treecheck: 1, kind, tree: null };
  return { $treecheck: 1, kind, tree: roots.length === 1 && typeof first !== "string" ? first : roots };
}

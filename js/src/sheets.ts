// The CSS of a live page. The engine does the cascade; this only leaves out the rules that ask for a
// class which the capture lacks, so that a large sheet costs little.

import { peek } from "./probe";

type Rules = ArrayLike<CSSRule>;

/** A rule that holds no others, or none that could be left out, with the at-rules around it. */
type Leaf = { rule: CSSRule; before: string; after: string; order: number };

type Index = {
  /** Each list of rules, and what it held when this was made. */
  lists: [Rules, CSSRule[]][];
  byClass: Map<string, Leaf[]>;
  others: Leaf[];
};

const indexes = new WeakMap<CSSStyleSheet, Index>();

/** The sheets of a document or a shadow root, less the `<style>` elements whose text is captured. */
export function sheetsOf(root: Document | ShadowRoot, captured: Set<Node>, classes: Set<string>): string[] {
  const texts: string[] = [];
  for (const owner of ownersIn(root)) {
    if (captured.has(owner) && owner.textContent?.trim()) continue;
    const { sheet, media } = owner;
    // jsdom has no sheet for a style in a shadow root, nor for one that it cannot parse.
    const text = sheet ? textOf(sheet, classes) : owner.localName === "style" ? (owner.textContent ?? "") : "";
    texts.push(text && media ? `@media ${media} {\n${text}\n}` : text);
  }
  for (const sheet of root.adoptedStyleSheets ?? []) texts.push(textOf(sheet, classes));
  return texts.filter(Boolean);
}

/** In document order, which jsdom's `styleSheets` are not. */
function ownersIn(root: Document | ShadowRoot): HTMLStyleElement[] {
  if (!("head" in root)) return Array.from(root.querySelectorAll<HTMLStyleElement>("style, link"));
  const { head, styleSheets } = root;
  const owners: HTMLStyleElement[] = [];
  for (let child = head?.firstElementChild ?? null; child; child = child.nextElementSibling) {
    if (child.localName === "style" || child.localName === "link") owners.push(child as HTMLStyleElement);
  }
  // Searching the whole page takes as long as capturing it.
  const areAll = owners.filter((owner) => owner.sheet).length >= styleSheets.length;
  return areAll ? owners : Array.from(root.querySelectorAll<HTMLStyleElement>("style, link"));
}

function textOf(sheet: CSSStyleSheet, classes: Set<string>): string {
  if (sheet.disabled) return "";
  // A sheet from another origin keeps its rules to itself. The engine then knows that some are missing.
  const rules = peek(sheet, "cssRules") as Rules | undefined;
  if (!rules) return `@import ${JSON.stringify(sheet.href)};`;

  let index = indexes.get(sheet);
  if (!index?.lists.every(isUnchanged)) indexes.set(sheet, (index = indexOf(rules)));
  const leaves = new Set(index.others);
  for (const name of classes) for (const leaf of index.byClass.get(name) ?? []) leaves.add(leaf);
  const inOrder = [...leaves].sort((a, b) => a.order - b.order);
  return inOrder.map(({ before, rule, after }) => before + rule.cssText + after).join("\n");
}

function isUnchanged([list, was]: [Rules, CSSRule[]]): boolean {
  if (list.length !== was.length) return false;
  for (let at = 0; at < was.length; at++) if (list[at] !== was[at]) return false;
  return true;
}

function indexOf(top: Rules): Index {
  const index: Index = { lists: [], byClass: new Map(), others: [] };
  let order = 0;
  function add(list: Rules, before: string, after: string): void {
    const rules = Array.from(list);
    index.lists.push([list, rules]);
    for (const rule of rules) {
      const { selectorText, styleSheet, cssRules } = rule as Partial<CSSStyleRule & CSSImportRule>;
      const imported = peek(styleSheet, "cssRules") as Rules | undefined;
      const head =
        selectorText === undefined && cssRules
          ? /^@(media|supports|container|layer) [^{\s][^{]*\{/.exec(rule.cssText)
          : null;
      if (imported?.length) {
        add(imported, before, after);
      } else if (head && cssRules) {
        // A layer has its place in the cascade even when none of its rules is kept.
        if (head[1] === "layer")
          index.others.push({ rule: { cssText: `${head[0]}}` } as CSSRule, before, after, order: order++ });
        add(cssRules, before + head[0], `}${after}`);
      } else {
        const leaf = { rule, before, after, order: order++ };
        const needed = selectorText === undefined ? undefined : neededClasses(selectorText);
        if (!needed) index.others.push(leaf);
        for (const name of needed ?? []) (index.byClass.get(name) ?? index.byClass.set(name, []).get(name))?.push(leaf);
      }
    }
  }
  add(top, "", "");
  return index;
}

/** A class for each selector of a list, without which it cannot match; or none, if one needs no class. */
function neededClasses(list: string): string[] | undefined {
  if (/\\[\da-f]|["']/i.test(list)) return undefined;
  // What is in brackets may be negated, or one of several choices.
  let bare = list;
  for (
    let last = "";
    bare !== last;
    bare = bare.replace(/(?<!\\)\((?:\\.|[^()\\])*\)|(?<!\\)\[(?:\\.|[^\]\\])*\]/g, " ")
  )
    last = bare;
  const needed: string[] = [];
  for (const selector of bare.split(/(?<!\\),/)) {
    const name = selector.match(/(?<!\\)\.(?:\\.|[\w\u0080-\uffff-])+/g)?.at(-1);
    if (name === undefined) return undefined;
    needed.push(name.slice(1).replace(/\\(.)/g, "$1"));
  }
  return needed;
}

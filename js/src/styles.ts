// A tree has no stylesheets, so what they hide has to be written on the nodes.

import type { JsonObject } from "./wire";

/** What browsers hide by themselves. The reader knows these from the markup. */
const HIDDEN_BY_DEFAULT = new Set(
  `area base basefont datalist head link meta noembed noframes noscript param rp script style
   template title`.split(/\s+/),
);

type Shown = { display: boolean; visibility: boolean };

export class StyleReader {
  private readonly cache = new Map<Element, Shown>();

  /** The `computedStyle` prop: only what the element's markup and its parent do not tell. */
  hiding(element: Element, isRoot: boolean): JsonObject | undefined {
    if (!hasStylesheets(element)) return undefined;
    const style: JsonObject = {};

    // A root answers for its ancestors too, as they are not in the tree.
    for (let at: Element | null = element; at; at = isRoot ? at.parentElement : null) {
      if (!this.shown(at).display && !markupHides(at)) style.display = "none";
    }

    const parent = isRoot ? null : element.parentElement;
    const expected = inlineVisibility(element) ?? (parent ? this.shown(parent).visibility : true);
    const actual = this.shown(element).visibility;
    if (actual !== expected) style.visibility = actual ? "visible" : "hidden";

    return Object.keys(style).length > 0 ? style : undefined;
  }

  private shown(element: Element): Shown {
    let shown = this.cache.get(element);
    if (!shown) {
      // jsdom cannot compute a style for elements that have none, such as MathML.
      const window = inline(element) && element.ownerDocument.defaultView;
      const style = window?.getComputedStyle(element);
      const parent = element.parentElement;
      shown = {
        display: style?.display !== "none",
        visibility: isVisible(style?.visibility) ?? (parent ? this.shown(parent).visibility : true),
      };
      this.cache.set(element, shown);
    }
    return shown;
  }
}

/** Computing styles is the slow part of a capture, and most tests load no stylesheet. */
function hasStylesheets(element: Element): boolean {
  const { styleSheets, adoptedStyleSheets } = element.ownerDocument;
  return element.isConnected && (styleSheets?.length > 0 || adoptedStyleSheets?.length > 0);
}

function inline(element: Element): CSSStyleDeclaration | undefined {
  return (element as Partial<HTMLElement>).style;
}

function inlineVisibility(element: Element): boolean | undefined {
  return isVisible(inline(element)?.visibility);
}

function isVisible(visibility: string | undefined): boolean | undefined {
  if (visibility === "hidden" || visibility === "collapse") return false;
  return visibility === "visible" || visibility === "initial" ? true : undefined;
}

function markupHides(element: Element): boolean {
  const { localName } = element;
  return (
    inline(element)?.display === "none" ||
    element.hasAttribute("hidden") ||
    HIDDEN_BY_DEFAULT.has(localName) ||
    (localName === "input" && (element as HTMLInputElement).type === "hidden") ||
    (localName === "dialog" && !element.hasAttribute("open"))
  );
}

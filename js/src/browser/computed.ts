// What only a real browser knows of an element: whether it is shown, and in which colours. Sizes and
// places are left out, since they differ from one machine to the next.

import { emptyObject, type JsonObject } from "../wire";

const INHERITED = ["color", "font-size", "font-weight", "visibility", "white-space", "text-shadow", "color-scheme"];
const CLEAR = "rgba(0, 0, 0, 0)";
/** Each with the value that says nothing. */
const OWN = { "background-color": CLEAR, "background-image": "none", opacity: "1", filter: "none", clip: "auto" };
const INITIAL = ["visible", "normal", "none", "400"];
/** The engine has its own idea of how these look, so they always say what they do look like. */
const STYLED_BY_DEFAULT = /^(a|b|strong|th|h[1-6]|small|su[bp]|button|input|select|textarea|dialog|mark)$/;
const INLINE = /^(a|abbr|b|cite|code|em|i|kbd|label|mark|q|s|small|span|strong|su[bp]|time|u)$/;

export function computedCss(element: Element, isRoot: boolean): JsonObject {
  const { localName: tag, style: inline } = element as HTMLElement;
  const [style, parent] = [styleOf(element), isRoot ? undefined : parentOf(element)];
  const above = parent && styleOf(parent);
  const css = emptyObject();
  // An inline value would otherwise win over what the browser made of it.
  const add = (property: string, isTelling: boolean) => {
    const value = style.getPropertyValue(property).replaceAll(element.ownerDocument.location?.origin ?? "", "");
    if (inline?.getPropertyValue(property)) css[property] = `${value} !important`;
    else if (isTelling && value) css[property] = value;
  };

  add("display", isTellingDisplay(element, style.display));
  if (style.display === "none") return css;
  for (const property of INHERITED) {
    const value = style.getPropertyValue(property);
    const isRestated = STYLED_BY_DEFAULT.test(tag) && /^(color$|font-)/.test(property);
    add(property, isRestated || (above ? above.getPropertyValue(property) !== value : !INITIAL.includes(value)));
  }
  for (const [property, silent] of Object.entries(OWN)) add(property, style.getPropertyValue(property) !== silent);
  add("position", style.position === "absolute" || style.position === "fixed");
  for (const pseudo of ["::before", "::after"]) {
    const { content, display, backgroundColor } = styleOf(element, pseudo);
    if (["none", "normal", ""].includes(content) || display === "none") continue;
    css[pseudo] = { content, ...(backgroundColor !== CLEAR && { "background-color": backgroundColor }) };
  }
  const outside = isRoot ? outsideOf(element) : {};
  if (Object.keys(outside).length > 0) css["@outside"] = outside;
  return css;
}

/** What sets a link apart, and what places one box behind another. */
const MARKS = ["text-decoration-line", "font-style", "font-family", "box-shadow", "outline", "display"];
const BORDERS = ["border-top", "border-right", "border-bottom", "border-left"];
const OFFSETS = ["left", "top", "width", "text-indent"];

/** For checks and the audit, which store nothing, and so may know what differs between machines. */
export function fullCss(element: Element, isRoot: boolean): JsonObject {
  const [css, style] = [computedCss(element, isRoot), styleOf(element)];
  if (style.display === "none") return css;
  const add = (properties: string[]) => {
    for (const property of properties) css[property] = `${style.getPropertyValue(property)} !important`;
  };
  if (element.localName === "a") add([...MARKS, ...BORDERS]);
  if (element.querySelector(":scope > a")) add(["font-style", "font-family"]);
  if (style.textIndent !== "0px" || "position" in css) add(OFFSETS);
  if (style.mixBlendMode !== "normal") add(["mix-blend-mode"]);
  if (STYLED_BY_DEFAULT.test(element.localName)) add(["background-color"]);
  const around = "position" in css ? element.parentElement?.getBoundingClientRect() : undefined;
  if (around && element.getBoundingClientRect().height >= around.height) css.height = "100% !important";
  for (const pseudo of ["::before", "::after"].filter((one) => one in css)) {
    const { display, position, width, height, opacity, backgroundImage } = styleOf(element, pseudo);
    Object.assign(css[pseudo] as JsonObject, { display, position, width, height, opacity, "background-image": backgroundImage });
  }
  return css;
}

function isTellingDisplay({ localName: tag, namespaceURI }: Element, display: string): boolean {
  if (namespaceURI?.endsWith("svg")) return display === "none";
  if (INLINE.test(tag)) return display !== "inline";
  return (
    tag.includes("-") ||
    /none|flex|grid/.test(display) ||
    (display === "inline" && !/^(img|br|iframe|video|canvas)$/.test(tag))
  );
}

/** What the elements around a root do to it. */
function outsideOf(root: Element): JsonObject {
  const outside = emptyObject();
  let isCovered = false;
  for (let at = parentOf(root); at; at = parentOf(at)) {
    const { display, opacity, backgroundColor, backgroundImage, colorScheme } = styleOf(at);
    if (display === "none") outside.display = "none";
    if (opacity !== "1") outside.opacity = opacity;
    if (isCovered) continue;
    if (backgroundImage !== "none") outside["background-image"] = "url()";
    else if (backgroundColor !== CLEAR) outside["background-color"] = backgroundColor;
    else if (!parentOf(at) && !colorScheme.includes("dark")) outside["background-color"] = "rgb(255, 255, 255)";
    isCovered = backgroundImage !== "none" || backgroundColor !== CLEAR;
  }
  return outside;
}

function styleOf(element: Element, pseudo?: string): CSSStyleDeclaration {
  return (element.ownerDocument.defaultView ?? window).getComputedStyle(element, pseudo);
}

/** The element that it is drawn in. */
function parentOf(element: Element): Element | undefined {
  return element.assignedSlot ?? element.parentElement ?? (element.parentNode as Partial<ShadowRoot> | null)?.host;
}

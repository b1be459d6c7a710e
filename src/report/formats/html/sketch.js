/* exported drawSketch */
// Draws a tree before and after, in frames that can run no script and load nothing. Users' markup is
// never parsed: each element is made anew, with only the attributes that say how it looks.

/** @typedef {[old: number | null, now: number | null]} Ids */
/** @typedef {{platform: string, sides: number[][], changed: Ids[]}} Sketch Each side has a text's number and a count of children for each node. */
/** @typedef {Record<string, any>} Props */
/** @typedef {{id: number, type: string, text?: string, props: Props, children: Shape[]}} Shape */
/** @typedef {(shape: Shape, page: Document) => HTMLElement | SVGElement | null} Drawer */

const HTML_TAGS =
  `a abbr address article aside b bdi blockquote br button caption cite code col colgroup dd del details dfn dialog
  div dl dt em fieldset figcaption figure footer h1 h2 h3 h4 h5 h6 header hr i input ins kbd label legend li main mark menu meter
  nav ol optgroup option output p pre progress q s samp section select small span strong sub summary sup table tbody td
  textarea tfoot th thead time tr u ul`.split(/\s+/);
const SVG_TAGS = "svg g path circle ellipse line polygon polyline rect text tspan".split(" ");
const UNDRAWN =
  "head script style link meta title template noscript base defs desc @stylesheet @comment @unslotted".split(" ");
const PICTURES = "img video audio canvas iframe object embed".split(" ");
const ATTRIBUTES =
  `type value placeholder checked selected disabled open hidden dir colspan rowspan min max rows cols width height viewBox
  d points x y x1 x2 y1 y2 cx cy r rx ry fill stroke stroke-width stroke-linecap transform opacity`.split(/\s+/);
const UNITLESS = /^(flex|flex-grow|flex-shrink|opacity|z-index|font-weight|line-height|aspect-ratio|order|zoom|--.*)$/;
const PICTURE = "repeating-linear-gradient(45deg, #dfe3e8 0 6px, #eef0f3 6px 12px)";

const FRAME_CSS = `
  body { margin: 10px; font: 14px system-ui, sans-serif; }
  .box { position: absolute; box-sizing: border-box; overflow: hidden; display: flex; align-items: center; border: 1px solid #0002; }
  [data-mark] { outline: 1px dashed #e0007a !important; outline-offset: -1px !important; }
  [data-mark="here"] { outline: 3px solid #e0007a !important; min-width: 3px; min-height: 3px; }`;

/** @param {HTMLElement} holder @param {Sketch} sketch @param {Ids} here @param {string[]} texts */
function drawSketch(holder, sketch, here, texts) {
  for (const [side, title] of ["Before", "After"].entries()) {
    const frame = Object.assign(document.createElement("iframe"), {
      title: `Sketch ${title.toLowerCase()} the change`,
      tabIndex: -1,
    });
    frame.setAttribute("sandbox", "allow-same-origin");
    frame.addEventListener("load", () => {
      const marks = new Map(sketch.changed.map((ids) => [ids[side], ids[side] === here[side] ? "here" : "other"]));
      if (frame.contentDocument)
        fillFrame(frame.contentDocument, sketch.platform, shapesOf(sketch.sides[side], texts), marks);
    });
    const figure = holder.appendChild(document.createElement("figure"));
    figure.append(Object.assign(document.createElement("figcaption"), { textContent: title }), frame);
  }
  const note =
    "A sketch, from the tree's own styles: it has no real layout, fonts or images. Changed nodes are outlined.";
  holder.append(Object.assign(document.createElement("p"), { className: "faint", textContent: note }));
}

/** @param {number[]} side @param {string[]} texts */
function shapesOf(side, texts) {
  let at = 0;
  /** @returns {Shape} */
  function next() {
    const id = at++;
    const node = JSON.parse(texts[side[2 * id]]);
    const children = Array.from({ length: side[2 * id + 1] }, next);
    return typeof node === "string"
      ? { id, type: "", text: node, props: {}, children }
      : { id, type: node[0], props: node[1], children };
  }
  const roots = [];
  while (2 * at < side.length) roots.push(next());
  return roots;
}

/** @param {Document} page @param {string} platform @param {Shape[]} roots @param {Map<number | null, string>} marks */
function fillFrame(page, platform, roots, marks) {
  page.head.append(Object.assign(page.createElement("style"), { textContent: FRAME_CSS }));
  const isDevice = platform !== "dom";
  const draw = isDevice ? drawBox : drawElement;
  const screen = page.createElement("div");
  // This keeps what is fixed or absolute inside the sketch.
  screen.style.cssText = "transform: scale(1); transform-origin: 0 0; min-height: 296px";
  page.body.replaceChildren(screen);

  /** @param {Shape} shape @param {Element} parent */
  function add(shape, parent) {
    const mark = marks.get(shape.id);
    const element = shape.text === undefined ? draw(shape, page) : undefined;
    if (element === null) return;
    const marked = element ?? parent;
    if (mark && marked.getAttribute("data-mark") !== "here") marked.setAttribute("data-mark", mark);
    (isDevice ? screen : parent).append(element ?? shape.text ?? "");
    for (const child of shape.children) add(child, marked);
  }
  for (const root of roots) add(root, screen);
  if (isDevice) screen.style.zoom = `${Math.min(1, 300 / Math.max(1, screen.scrollWidth))}`;

  const found = page.querySelector('[data-mark="here"]')?.getBoundingClientRect();
  if (found && found.bottom > 300) page.defaultView?.scrollTo(0, found.top - 80);
}

/** @param {HTMLElement | SVGElement} element @param {unknown} style */
function setStyle(element, style) {
  if (typeof style === "string") element.style.cssText += `;${style.replace(/(url|image-set|src)\(/gi, "none(")}`;
  if (typeof style !== "object" || style === null) return;
  for (const [key, value] of Object.entries(style)) {
    const property = key.startsWith("--") ? key : key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const isBare = UNITLESS.test(property);
    const text =
      typeof value === "number" && !isBare ? `${value}px` : String(value).replace(/ !important|\/\*.*\*\//g, "");
    if (typeof value !== "object" && !/(url|image-set|src)\(/i.test(text)) element.style.setProperty(property, text);
  }
}

/** @type {Drawer} */
function drawElement({ type, props }, page) {
  if (UNDRAWN.includes(type)) return null;
  const isBlock = ["html", "body", "form"].includes(type);
  const element = SVG_TAGS.includes(type)
    ? page.createElementNS("http://www.w3.org/2000/svg", type)
    : page.createElement(HTML_TAGS.includes(type) ? type : isBlock ? "div" : "span");
  for (const [key, value] of Object.entries(props)) {
    const name = ATTRIBUTES.find(
      (known) => known.replace("-", "").toLowerCase() === key.replace("-", "").toLowerCase(),
    );
    if (name && value !== false && !/url\(/i.test(String(value)))
      element.setAttribute(name, value === true ? "" : String(value));
  }
  if (type === "a") element.style.cssText = "color: #00e; text-decoration: underline";
  if (type === "textarea") element.textContent = props.value ?? "";
  if (PICTURES.includes(type)) {
    setStyle(element, {
      display: "inline-block",
      minWidth: 16,
      minHeight: 16,
      width: Number(props.width) || 48,
      height: Number(props.height) || 32,
      background: PICTURE,
      overflow: "hidden",
    });
  }
  for (const style of [props["@css"]?.["@outside"], props["@css"], props.style, props.computedStyle])
    setStyle(element, style);
  return element;
}

/** @type {Drawer} */
function drawBox({ props }, page) {
  const element = Object.assign(page.createElement("div"), { className: "box" });
  const edges = String(props.bounds ?? "")
    .match(/-?\d+/g)
    ?.map(Number);
  const frame = props.rect ?? props.frame ?? props;
  const [{ x, y }, { width, height }] = [frame.origin ?? frame, frame.size ?? frame];
  const [left, top, wide, high] =
    edges?.length === 4
      ? [edges[0], edges[1], edges[2] - edges[0], edges[3] - edges[1]]
      : [x, y, width, height].map(Number);
  // A dump without bounds is drawn as a list.
  if (Number.isNaN(left + top + wide + high)) element.style.cssText = "position: static; border: 0";
  else setStyle(element, { left, top, width: wide, height: high, fontSize: Math.min(high * 0.6, edges ? 40 : 15) });
  element.textContent = props.text ?? props.value ?? props.label ?? props["content-desc"] ?? "";
  return element;
}

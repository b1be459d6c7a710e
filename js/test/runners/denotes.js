// What a printed snapshot denotes, worked out with no help from treecheck: esbuild reads the markup
// as JSX, PostCSS reads the rules, and cheerio reads HTML.

const { transformSync } = require("esbuild");
const { load } = require("cheerio");
const postcss = require("postcss");

const GENERATED = /\b(?:emotion-|c)\d+\b/g;

const sorted = (object) => Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));

function element(type, props, ...children) {
  const own = Object.entries(props ?? {}).filter(([, value]) => value !== undefined);
  const plain = own.map(([key, value]) => {
    if (key === "class" || key === "className") return [key, [...new Set(value.match(/\S+/g))].sort()];
    if (key !== "style" || typeof value !== "object") return [key, value];
    return [key, sorted(JSON.parse(JSON.stringify(Object.assign({}, ...[value].flat(9)))))];
  });
  return { type, props: sorted(Object.fromEntries(plain)), children };
}

function fromJsx(markup) {
  const { code } = transformSync(`(${markup})`, { loader: "jsx", jsxFactory: "element", logLevel: "silent" });
  return new Function("element", "View", "Text", `return ${code}`)(element, "View", "Text");
}

function fromHtml(node) {
  const children = (node.children ?? []).filter((child) => child.data?.trim() !== "");
  return node.data ?? element(node.name, node.attribs, ...children.map(fromHtml));
}

/** Each rule with its declarations. Those that can compete keep their order. */
function fromCss(css) {
  const order = {};
  postcss.parse(css).walkDecls(({ parent, prop, value, important }) => {
    const head = [parent.parent.name, parent.parent.params, parent.selector].join(" ").replace(/\s+/g, " ");
    const subject = parent.selector.match(GENERATED)?.at(-1);
    const specificity = parent.selector.match(/(?<!:)[.:]\w/g)?.length;
    (order[`${subject} ${specificity} ${prop}`] ??= []).push([head, value, important]);
  });
  return sorted(order);
}

/** Equal for two texts only if they are the same data, but for generated names. */
function denotes(text) {
  try {
    if (text.startsWith('"<div')) {
      return [fromHtml(load(text.slice(1, -1), null, false).root()[0]), text.match(/<\/\w+|&\w+|"$/g)];
    }
    const start = text.search(/^\s*</m);
    if (start < 0 || text.startsWith('"')) return text;
    const names = [...new Set([...text.slice(start).match(GENERATED) ?? [], ...text.match(GENERATED) ?? []])];
    const renamed = (part) => part.replace(GENERATED, (name) => `c${names.indexOf(name)}`);
    return [fromCss(renamed(text.slice(0, start))), fromJsx(renamed(text.slice(start)))];
  } catch {
    return text;
  }
}

module.exports = { denotes, GENERATED };

// Seeded pages, each judged by treecheck and by Chromium on the same screens.

const { chromium } = require("playwright-core");
const { describeInChromium, executablePath } = require("../support/chromium");
const { treecheck } = require("../support/command");
const { Dice } = require("../support/dice");
const { Project } = require("../support/project");

const PAGES = Number(process.env.ROUNDS ?? 60);
const SCREENS = [
  { name: "wide", width: 1280, height: 900, dark: false },
  { name: "edge", width: 768, height: 1024, dark: true },
  { name: "narrow", width: 400, height: 700, dark: false },
];
const CLASSES = ["a", "b", "c", "d", "e"];
const CONDITIONS = [
  "@media (min-width: 768px)",
  "@media (max-width: 47.99em)",
  "@media (width > 48rem)",
  "@media (400px <= width < calc(700px + 68px))",
  "@media not all and (min-width: 1000px)",
  "@media print, (orientation: portrait)",
  "@media only screen and (prefers-color-scheme: dark)",
  "@media (not (min-height: 800px)) or (min-aspect-ratio: 4/3)",
  "@media (unknown: 1), (max-width: 400px)",
  "@media not (unknown: 1)",
  "@media (prefers-reduced-motion: no-preference) and (min-resolution: 1dppx)",
  "@supports (display: grid)",
  "@supports not (color: color-mix(in lab, red, red))",
  "@supports (-moz-appearance: none) or (nonsense: 1)",
  "@supports selector(:has(a)) and (not (display: -ms-flexbox))",
  "@layer base",
  "@layer theme",
];
const STATES = ["", "", "", "", ":hover", ":not(:hover)", ":not(:focus-within)", ":first-child", ":lang(en)", ":has(b)"];

function colour(dice, depth = 0) {
  const hex = () => `#${[0, 0, 0].map(() => dice.pick(["11", "44", "77", "aa", "ee"])).join("")}`;
  const inner = () => colour(dice, depth + 1);
  const plain = [hex, hex, hex, () => "var(--ink)", () => `rgb(40 80 120 / ${dice.below(100)}%)`, () => "transparent"];
  const worked = [
    () => `color-mix(in ${dice.pick(["srgb", "oklab", "srgb-linear"])}, ${inner()} ${10 + dice.below(80)}%, ${inner()})`,
    () => `light-dark(${hex()}, ${hex()})`,
    () => `hsl(calc(100 + ${dice.below(200)}) 40% calc(20% * ${1 + dice.below(4)}))`,
    () => `oklch(0.${3 + dice.below(6)} 0.05 ${dice.below(360)})`,
    () => `rgb(from ${hex()} b g r)`,
    () => `var(--maybe, ${hex()})`,
    () => "var(--unset)",
  ];
  return dice.pick(depth > 0 ? plain : [...plain, ...worked])();
}

function declaration(dice) {
  const text = dice.pick([
    () => `color: ${colour(dice)}`,
    () => `color: ${colour(dice)}`,
    () => `background-color: ${colour(dice)}`,
    () => `background: ${dice.pick(["none", colour(dice), `${colour(dice)} no-repeat 0 0`])}`,
    () => `--ink: ${dice.pick(["#123", "#eee", "#888"])}`,
    () => `--maybe: ${dice.pick(["#321", "var(--unset)", "initial"])}`,
    () => `display: ${dice.pick(["none", "block", "flex", "nonsense"])}`,
    () => `visibility: ${dice.pick(["hidden", "visible"])}`,
    () => `opacity: ${dice.pick([".6", "85%", "1"])}`,
    () => `font-size: ${dice.pick(["1.6em", "80%", "x-large", "smaller", "calc(1rem + 1vw)", "clamp(12px, 3vw, 30px)"])}`,
    () => `font: ${dice.pick(["bold 20px/1.2 serif", "italic 400 1.75rem serif", "inherit"])}`,
    () => `font-weight: ${dice.pick(["700", "normal"])}`,
    () => `color-scheme: ${dice.pick(["light dark", "dark", "light"])}`,
  ])();
  return dice.below(12) === 0 && !text.startsWith("--") ? `${text} !important` : text;
}

function pageOf(dice) {
  const several = (most, make) => Array.from({ length: 1 + dice.below(most) }, make);
  const simple = () => dice.pick([...CLASSES.map((name) => `.${name}`), "p", "div", "b"]) + dice.pick(STATES);
  const rule = () => {
    const own = `${several(2, simple).join(dice.pick([" ", " > ", ", "]))} { ${several(3, () => declaration(dice)).join("; ")} }`;
    return several(3, () => dice.pick(CONDITIONS))
      .slice(1)
      .reduce((inner, condition) => `${condition} { ${inner} }`, own);
  };
  let count = 0;
  const element = (depth) => {
    const tag = depth < 2 ? "div" : dice.pick(["p", "b", "h2", "small"]);
    const style = dice.below(8) === 0 ? ` style="${declaration(dice)}"` : "";
    const head = `<${tag} class="${several(2, () => dice.pick(CLASSES)).join(" ")}" data-testid="e${count++}"${style}>`;
    return `${head}Words${depth < 2 ? several(3, () => element(depth + 1)).join("") : ""}</${tag}>`;
  };
  const css = [":root { --ink: #333 }", ...several(24, rule)].join("\n");
  return `<!doctype html><html lang="en"><style>${css}</style><body>${several(3, () => element(0)).join("")}</body></html>`;
}

/** Runs in the page: for each element, whether its text is shown, and its contrast as a share of what it needs. */
function inBrowser() {
  const context = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const over = (written, below) => {
    for (const fill of [`rgb(${below.join(" ")})`, written]) {
      context.fillStyle = fill;
      context.fillRect(0, 0, 1, 1);
    }
    return [...context.getImageData(0, 0, 1, 1).data].slice(0, 3);
  };
  // Each element is a group, which its opacity blends with what was there before it.
  const drawn = ([element, ...inner], below, withInk) => {
    const style = getComputedStyle(element);
    const ground = over(style.backgroundColor, below);
    const whole = inner.length > 0 ? drawn(inner, ground, withInk) : withInk ? over(style.color, ground) : ground;
    return whole.map((channel, at) => channel * style.opacity + below[at] * (1 - style.opacity));
  };
  const luminance = (channels) => {
    const [r, g, b] = channels.map((c) => (c / 255 <= 0.04045 ? c / 255 / 12.92 : ((c / 255 + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  return [...document.querySelectorAll("[data-testid]")].map((element) => {
    const chain = [];
    for (let at = element; at; at = at.parentElement) chain.unshift(at);
    const [ink, ground] = [true, false].map((withInk) => luminance(drawn(chain, [255, 255, 255], withInk)));
    const { fontSize, fontWeight } = getComputedStyle(element);
    const needs = parseFloat(fontSize) >= (fontWeight >= 700 ? 18.66 : 24) ? 3 : 4.5;
    const isShown = element.checkVisibility({ visibilityProperty: true });
    return { id: element.dataset.testid, isShown, share: Math.max(ink / ground, ground / ink) / needs };
  });
}

describeInChromium("the cascade", () => {
  const pages = Array.from({ length: PAGES }, (_, seed) => pageOf(new Dice(seed * 7919 + 1)));
  let browser;
  beforeAll(async () => (browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] })));
  afterAll(() => browser?.close());

  test.each(SCREENS)("shows and colours what Chromium does, on a $name screen", async ({ name, width, height, dark }) => {
    const project = new Project({
      "treecheck.toml": `[[screen]]\nname = "${name}"\nwidth = ${width}\nheight = ${height}\ndark = ${dark}\n`,
      ...Object.fromEntries(pages.map((page, at) => [`fixtures/${at}.html`, page])),
    });
    const byTree = (...args) => new Map(treecheck(project.path(), ...args).results.map((one) => [one.tree, one]));
    const queries = byTree("query", "fixtures", "--select", 'test_id = { regex = "^e" }');
    const audits = byTree("audit", "--rule", "color-contrast");
    const tab = await browser.newPage({ viewport: { width, height }, colorScheme: dark ? "dark" : "light" });
    const [wrong, verdicts] = [[], new Set()];
    for (const [at, page] of pages.entries()) {
      await tab.setContent(page);
      const shown = new Set(queries.get(`${at}`).matches.map((match) => match.test_id));
      const { violations = [], unchecked = [] } = audits.get(`${at}`);
      const failed = new Set(violations.map(({ path }) => /#(e\d+)(\[\d+\])?$/.exec(path)[1]));
      if (unchecked.length > 0) wrong.push(`${at}: ${unchecked[0].why}`);
      for (const { id, isShown, share } of await tab.evaluate(inBrowser)) {
        verdicts.add(isShown ? share < 1 : "hidden");
        if (shown.has(id) !== isShown) wrong.push(`${at}: ${id} is ${isShown ? "shown" : "hidden"}`);
        // A canvas rounds each layer to whole channels.
        else if (isShown && Math.abs(share - 1) > 0.03 && failed.has(id) !== share < 1) wrong.push(`${at}: ${id} has ${share}`);
      }
    }
    if (wrong.length > 0) throw new Error(`${wrong.join("\n")}\n${pages[parseInt(wrong[0])]}`);
    expect(verdicts).toStrictEqual(new Set([true, false, "hidden"]));
  });
});

// Whole pages with a large stylesheet, against axe-core in Chromium.

import fs from "node:fs";
import path from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { renderToStaticMarkup } from "react-dom/server";
import { race, range, results, run, speedUp, whole, type Bench, type Row } from "./harness";
import { Shop } from "./shop";

const BREAKPOINTS = [576, 768, 992, 1200, 1400];
const RULES = ["color-contrast", "button-name", "link-name", "image-alt"];

/** As a design system's is: a reset, variables, the page's own rules, and thousands that it does not use. */
function stylesheet(): string {
  const unused = (prefix: string) =>
    range(600).map((n) => `.${prefix}u${n}, .${prefix}u${n}:hover > span { margin: ${n}px !important; color: var(--c${n % 80}) }`);
  const own = [
    "details { display: none }",
    "actions { display: flex }",
    "price { font-size: 1.25rem }",
    "card { background: #fafafa }",
    "details { display: block }",
  ];
  return [
    `:root { ${range(80).map((n) => `--c${n}: hsl(${n * 4} 60% 25%);`).join(" ")} }`,
    "*, ::before, ::after { box-sizing: border-box; border: 0 solid }",
    "body { color: var(--c50); background: #fff } a { color: var(--c55) } button { background: var(--c40); color: #fff }",
    ".price { color: color-mix(in oklab, var(--c3) 40%, white) }",
    ...unused(""),
    ...BREAKPOINTS.map((width, at) => `@media (min-width: ${width}px) { .${own[at]} ${unused(`w${at}`).join("\n")} }`),
  ].join("\n");
}

export async function measure(bench: Bench): Promise<Row[]> {
  const css = stylesheet();
  const pages = range(bench.scaled(12)).map((index) => {
    const body = renderToStaticMarkup(<Shop products={5 + index * 3} hasFaults />);
    return `<!doctype html><html lang="en"><title>Shop</title><style>${css}</style><body>${body}</body></html>`;
  });
  fs.mkdirSync(path.join(bench.folder, "fixtures"));
  pages.forEach((page, index) => fs.writeFileSync(path.join(bench.folder, `fixtures/${index}.html`), page));
  fs.writeFileSync(path.join(bench.folder, "treecheck.toml"), "[[audit]]\nruleset = 2\n");
  const desktop = ["audit", "--screen", "desktop"];
  const ours = results(bench, bench.folder, desktop, pages.length, 1);

  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  try {
    const tab = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await tab.route("**/*", (route) => route.abort());
    const { peer, one, all } = await race(bench, {
      async peer() {
        let total = 0;
        for (const [index, page] of pages.entries()) {
          await tab.setContent(page);
          await tab.evaluate(axe.source);
          const [ms, theirs] = await tab.evaluate<[number, string[]]>(`(async () => {
            const start = performance.now();
            const { violations } = await axe.run({ resultTypes: ["violations"], preload: false });
            return [performance.now() - start, violations.flatMap(({ id, nodes }) => nodes.map(() => id))];
          })()`);
          const found = ours.find(({ tree }) => tree === String(index))?.violations?.map(({ rule }) => rule) ?? [];
          const [left, right] = [found, theirs].map((rules) => rules.filter((rule) => RULES.includes(rule)).sort().join(" "));
          if (left !== right) throw new Error(`on page ${index}, treecheck found\n  ${left}\nand axe-core found\n  ${right}`);
          total += ms;
        }
        return total;
      },
      one: () => run(bench.folder, bench.binary, [...desktop, "--jobs", "1"], { code: 1 }).ms,
      all: () => run(bench.folder, bench.binary, ["audit", "--jobs", "1"], { code: 1 }).ms,
    });
    const what = `${pages.length} pages with ${whole(css.length / 1000)} kB of CSS`;
    return [
      speedUp(`\`audit\` on one screen against axe-core in Chromium: ${what}`, one, peer, 10),
      speedUp("The same at all six widths, against axe-core at one", all, peer),
    ];
  } finally {
    await browser.close();
  }
}

const { describeInChromium } = require("../support/chromium");
const { treecheck } = require("../support/command");
const { expectExit } = require("../support/project");
const { BrowserProject, LAUNCH } = require("./project");

const CONFIG = `import { playwright } from "@vitest/browser-playwright";
import { treecheck } from "treecheck/vitest";
const browser = { enabled: true, headless: true, screenshotFailures: false, provider: playwright({ launchOptions: ${LAUNCH} }), instances: [{ browser: "chromium" }] };
export default { plugins: [treecheck()], test: { browser } };`;

const UI = `export function card(title) {
  document.body.innerHTML = '<style>.off { display: none }</style><section class="card wide"><h2>' + title + '</h2><p class="off">Off</p><button>Pay</button></section>';
  return document.body.lastChild;
}`;

function projectWith(tests) {
  const start =
    'import { expect, test } from "vitest";\nimport { page } from "vitest/browser";\nimport { card } from "./ui.js";\n';
  const files = { "vitest.config.mjs": CONFIG, "ui.js": UI, "card.test.js": start + tests };
  const project = new BrowserProject(["vitest", "@vitest/browser-playwright"], files);
  return Object.assign(project, { test: (...args) => project.tool("vitest/vitest.mjs", "run", ...args) });
}

describeInChromium("Vitest's browser mode", () => {
  test("has the three matchers, which wait for the page and have to be awaited", async () => {
    const project = projectWith(`
      test("holds", async () => {
        const view = card("Basket");
        setTimeout(() => view.append("Late"), 100);
        await expect(view).toHaveContent({ contains: "Late", not_contains: "Off" });
        await expect(page.getByRole("button")).toPassAudit();
        await expect(view).toMatchTree();
      });
      test("wrong", () => expect(card("Basket")).toHaveContent({ contains: "Off" }));
      test("forgotten", () => { expect(card("Basket")).toPassAudit(); });`);
    const { output } = await project.test("--update");
    for (const words of ['"Off" is not on the screen', "have to be awaited", "2 failed | 1 passed"])
      expect(output).toContain(words);
    expect(project.read("__snapshots__/card.test.js.snap")).toContain('p "Off" @css={display: "none"}');
  });

  test("judges ordinary snapshots, tells their failures by group, and accepts them without a run", async () => {
    const project = projectWith(`
      test.each(["A", "B"])("card %s", (title) => expect(card(title)).toMatchSnapshot());
      test("tree", () => expect(card("C")).toMatchTree());`);
    expectExit(await project.test("--update"), 0);
    project.edit("ui.js", "card wide", "wide card");
    expectExit(await project.test(), 0);

    project.edit("ui.js", "Pay", "Buy");
    const failed = await project.test();
    expectExit(failed, 1);
    expect(failed.output.match(/"Pay" → "Buy"/g)).toHaveLength(1);
    expect(treecheck(project.root, "update").code).toBe(0);
    expectExit(await project.test(), 0);
  });
});

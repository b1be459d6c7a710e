const fs = require("node:fs");
const path = require("node:path");
const { describeInChromium } = require("../support/chromium");
const { treecheck } = require("../support/command");
const { filesOf } = require("../support/docs");
const { expectExit, PACKAGE, Project } = require("../support/project");
const { BrowserProject, ENV, LAUNCH } = require("./project");

const PAGE = `<!doctype html><html lang="en"><title>Shop</title>
<style>.pay { color: white; background: navy } @media (min-width: 600px) { .narrow { display: none } }</style>
<main><h1>Basket</h1><p class="narrow">Swipe</p><cart-total>Total:</cart-total><button class="pay">Pay</button></main>
<script>
  const root = document.querySelector("cart-total").attachShadow({ mode: "open" });
  root.innerHTML = "<p><slot></slot> <b>…</b></p>";
  setTimeout(() => (root.querySelector("b").textContent = "19.00"), 400);
</script>`;

const configOf = (more = "") =>
  `module.exports = { expect: { timeout: 3000 }, reporter: [["line"], ["json", { outputFile: "report.json" }]], use: { launchOptions: ${LAUNCH} }, ${more} };`;

function projectWith(tests, more) {
  const start = `import fs from "node:fs";
    import { expect, test } from "treecheck/playwright";
    test.beforeEach(({ page }) => page.setContent(fs.readFileSync("page.html", "utf8")));\n`;
  return new BrowserProject(["@playwright/test"], {
    "playwright.config.js": configOf(more),
    "page.html": PAGE,
    "shop.spec.mjs": start + tests,
  });
}

describeInChromium("treecheck/playwright", () => {
  test("checks wait for the page, and see its real visibility, colours and shadow roots", async () => {
    const project = projectWith(`
      test("holds", async ({ page }) => {
        await expect(page).toHaveContent({ contains: "Total: 19.00", not_contains: "Swipe" });
        await expect(page.getByRole("button")).toHaveContent({ has: { role: "button", style: { color: "#fff" } } });
        await expect(page).toPassAudit();
        await page.setViewportSize({ width: 400, height: 400 });
        await expect(page.locator("main")).not.toHaveContent({ not_contains: /swipe/i });
      });
      test("wrong", async ({ page }) => expect(page).toHaveContent({ contains: "Total: 20.00" }, { timeout: 1000 }));
      test("faint", async ({ page }) => {
        await page.addStyleTag({ content: "h1 { color: color-mix(in srgb, black 10%, white) }" });
        await expect(page.locator("h1")).toPassAudit({ timeout: 200 });
      });`);
    const { output } = await project.playwright();
    for (const words of ['"Total: 20.00" is not on the screen', "color-contrast", "2 failed", "1 passed"])
      expect(output).toContain(words);
  });

  test("toMatchTree writes, fails with a report, and follows --update-snapshots", async () => {
    const project = projectWith(
      `test("basket", async ({ page }) => {
      await expect(page).toHaveContent({ contains: ".00" });
      await expect(page.locator("main")).toMatchTree();
      await expect(page).toMatchTree({ level: "text", hint: "words" });
    });`,
      "retries: 1",
    );
    const stored = () => project.files("shop.spec.mjs-snapshots");
    expectExit(await project.playwright("--update-snapshots=none", "--retries=0"), 1);
    expect(stored()).toEqual([]);
    expectExit(await project.playwright(), 1);
    expect(stored().join()).toMatch(/^basket-\w{8}-1-\w+\.tree,basket-words-\w{8}-1-\w+\.tree$/);
    // An earlier release left the hash out.
    const [own] = stored();
    const folder = (name) => project.path("shop.spec.mjs-snapshots", name);
    fs.renameSync(folder(own), folder(`basket-1-${process.platform}.tree`));
    expectExit(await project.playwright(), 0);

    project.edit("page.html", "navy", "teal");
    const failed = await project.playwright("--retries=0");
    expectExit(failed, 1);
    expect(failed.output).toContain("background-color rgb(0, 0, 128) → rgb(0, 128, 128)");
    const { attachments } = JSON.parse(project.read("report.json")).suites[0].specs[0].tests[0].results[0];
    expect(fs.readFileSync(attachments.find(({ name }) => name === "treecheck report").path, "utf8")).toContain(
      "rgb(0, 128, 128)",
    );

    project.write({ "treecheck.toml": '[accept]\nprotect = "style"' });
    expect((await project.playwright("--update-snapshots", "--retries=0")).output).toContain("[accept] protect");
    project.write({ "treecheck.toml": "" });
    expect(await project.playwright("--update-snapshots")).toEqual({ code: 0, output: expect.stringContaining("Accepted in") });
    expect([stored().length, stored()[0]]).toEqual([2, own]);
    expect(project.read(`shop.spec.mjs-snapshots/${stored()[0]}`)).toContain("rgb(0, 128, 128)");
  });

  test("the guide's first example works as it is written", async () => {
    const serve = `test.use({ baseURL: "http://localhost" });
      test.beforeEach(({ page }) => page.route("**/*", (route) => route.fulfill({ path: "page.html" })));`;
    const files = {
      "playwright.config.js": configOf(),
      "page.html": PAGE,
      "basket.spec.js": filesOf("playwright")["basket.spec.js"] + serve,
    };
    expectExit(await new BrowserProject(["@playwright/test"], files).playwright("--update-snapshots"), 0);
  });

  test("the guide's recipe checks every story of a Storybook", async () => {
    const guide = fs.readFileSync(path.join(PACKAGE, "../docs/guides/playwright.md"), "utf8");
    const project = new BrowserProject(["@playwright/test", "storybook", "@storybook/html-vite", "vite"], {
      "playwright.config.js": configOf(),
      "stories.spec.js": /## Storybook.*?```js\n(.*?)```/s.exec(guide)[1],
      ".storybook/main.mjs":
        'export default { stories: ["../*.stories.js"], framework: "@storybook/html-vite", core: { disableTelemetry: true } };',
      "button.stories.js": `export default { title: "Button" };
        export const Pay = { render: () => "<button>Pay</button>", play: ({ canvasElement }) => canvasElement.firstChild.append(" now") };
        export const Bare = { render: () => "<button></button>" };`,
    });
    const { bin } = require("storybook/package.json");
    expectExit(await project.tool(path.join("storybook", bin.storybook ?? bin), "build", "--quiet"), 0);
    const { output } = await project.playwright("--update-snapshots");
    for (const words of ["button-name", "1 failed", "1 passed"]) expect(output).toContain(words);
    const trees = project
      .files("stories.spec.js-snapshots")
      .map((file) => project.read(`stories.spec.js-snapshots/${file}`));
    expect(trees.join()).toContain('"Pay now"');
  }, 300_000);

  test("the example still matches its snapshot, and its one spec holds for four renderers", async () => {
    const args = ["node_modules/@playwright/test/cli.js", "test", "--config", "example/browser"];
    expectExit(await new Project().run(args, { cwd: PACKAGE, env: ENV }), 0);
    expect(treecheck(path.join(PACKAGE, "example/browser"), "content").statuses).toEqual(
      ["aria", "chrome", "playwright-1", "sign-in/error"].map((tree) => `${tree} passed`),
    );
  });
});

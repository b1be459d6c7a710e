const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");
const { describeInChromium, executablePath } = require("../support/chromium");
const { treecheck } = require("../support/command");
const { Project } = require("../support/project");

const NASTY = "</script><img src=x onerror=alert(1)>";

const node = (type, props, ...children) => ({ type, props, children });
const screen = (total) =>
  node("View", {}, node("Text", {}, total), ...Array.from({ length: 12 }, (_, row) => node("Text", {}, `Row ${row}`)));

describeInChromium("the HTML report, in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  });
  afterAll(() => browser?.close());

  /** Every tree gains a wrapper, and `totalOf` gives each its new first text. */
  async function open(count, totalOf, options) {
    const trees = (make) =>
      Object.fromEntries(Array.from({ length: count }, (_, n) => [`fixtures/t${n}.json`, JSON.stringify(make(n))]));
    const project = new Project(trees(() => screen("Total: 19.00")));
    treecheck(project.root, "update");
    project.write(trees((n) => node("SafeAreaView", {}, screen(totalOf(n)))));
    expect(treecheck(project.root, "snap", "--report", "html=report.html").code).toBe(1);
    const page = await browser.newPage(options);
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error));
    page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
    await page.goto(pathToFileURL(project.path("report.html")).href);
    return { project, page, troubles };
  }

  const oneWrongTotal = (n) => (n === 2 ? NASTY : "Total: 19.00");

  test("works by keyboard, and its command accepts just the ticked groups", async () => {
    const { project, page, troubles } = await open(4, oneWrongTotal);
    expect(await page.textContent("h2")).toContain(NASTY);
    expect(await page.locator("img:not(.pictures img)").count()).toBe(0);
    expect(await page.locator("td.went:not(.number)").allTextContents()).toEqual(['  Text "Total: 19.00"']);

    for (const key of ["j", "x", "n"]) await page.keyboard.press(key);
    expect(await page.textContent("h2")).toContain("wrapped in SafeAreaView");
    expect(await page.textContent("option:checked")).toMatch(/^2 of 4: t1/);
    expect(await page.locator("td.came:not(.number)").allTextContents()).toEqual(["SafeAreaView"]);

    expect(await page.textContent("table")).not.toContain("Row 11");
    await page.locator(".fold button").press("Enter");
    expect(await page.textContent("table")).toContain("Row 11");

    const [, ...command] = (await page.inputValue("#command")).split(" ");
    treecheck(project.root, ...command);
    expect(treecheck(project.root, "snap").statuses).toEqual(["t0 passed", "t1 passed", "t2 failed", "t3 passed"]);

    await page.keyboard.press("/");
    await page.keyboard.type("t3");
    expect(await page.textContent("#count")).toBe("1 of 2 shown");
    expect(troubles).toEqual([]);
  });

  /** The report of one change to one file, with its two sketches. */
  async function sketch(file, before, after) {
    const project = new Project({ [`fixtures/${file}`]: before });
    treecheck(project.root, "update");
    project.write({ [`fixtures/${file}`]: after });
    treecheck(project.root, "snap", "--shard", "1/1", "--report", "json=shard.json");
    expect(treecheck(project.root, "merge", "shard.json", "--report", "html=report.html").code).toBe(1);
    const page = await browser.newPage();
    const troubles = [];
    for (const event of ["pageerror", "dialog", "popup"]) page.on(event, () => troubles.push(event));
    page.on("request", (request) => request.url().endsWith("report.html") || troubles.push(request.url()));
    await page.goto(pathToFileURL(project.path("report.html")).href);
    const [was, is] = ["before", "after"].map((side) =>
      page.frameLocator(`[title="Sketch ${side} the change"]`).locator('[data-mark="here"]'),
    );
    return { page, was, is, troubles };
  }

  test("sketches a page with its styles, and nothing in it runs, loads or leaves its frame", async () => {
    const html = (colour) => `<style>.pay { color: ${colour}; background: url(a.png) }</style><script>alert(1)</script>
      <img src="b.png" onerror="alert(2)"><link rel="stylesheet" href="c.css"><iframe src="d.html"></iframe>
      <a href="javascript:alert(3)" target="_top" style="position: fixed; inset: 0">Away</a><button class="pay">Pay</button>`;
    const { page, was, is, troubles } = await sketch("a.html", html("red"), html("blue"));
    const colourOf = (mark) => mark.evaluate((element) => `${element.textContent} ${getComputedStyle(element).color}`);
    expect([await colourOf(was), await colourOf(is)]).toEqual(["Pay rgb(255, 0, 0)", "Pay rgb(0, 0, 255)"]);
    await page.locator("iframe").first().click();
    expect([troubles, page.url().endsWith("report.html")]).toEqual([[], true]);
  });

  test("draws React Native as it is laid out, and sketches a device by its bounds", async () => {
    const row = (total) =>
      JSON.stringify(
        node(
          "View",
          { style: { flexDirection: "row" } },
          node("View", { style: { width: 100 } }),
          node("Text", {}, total),
        ),
      );
    const native = await sketch("a.json", row("19.00"), row("NaN"));
    const images = native.page.locator(".pictures img");
    const sizes = await images.evaluateAll((all) => Promise.all(all.map((one) => one.decode().then(() => one.naturalWidth))));
    expect([sizes, native.troubles]).toEqual([[360, 360, 360, 360], []]);
    expect(decodeURIComponent(await images.nth(1).getAttribute("src"))).toContain('<rect x="100" y="0"');

    const dump = (text) =>
      `<hierarchy><node class="android.widget.TextView" text="${text}" bounds="[20,40][220,90]"/></hierarchy>`;
    const device = await sketch("a.xml", dump("19.00"), dump("NaN"));
    expect(await device.was.evaluate(({ textContent, style }) => [textContent, style.top, style.width])).toEqual([
      "19.00",
      "40px",
      "200px",
    ]);
  });

  test.each([
    ["light", "rgb(255, 255, 255)"],
    ["dark", "rgb(20, 23, 28)"],
  ])("follows a %s colour scheme", async (colorScheme, background) => {
    const { page } = await open(3, oneWrongTotal, { colorScheme });
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(background);
  });

  test("draws only a page of 5,000 failing trees, and finds any of them", async () => {
    const { page, troubles } = await open(5000, (n) => `Total: ${n}`);
    expect(await page.textContent("#count")).toBe("5001 of 5001 shown");
    expect(await page.locator("*").count()).toBeLessThan(2000);
    await page.fill("#filter", "text t4999");
    expect(await page.textContent("h2")).toContain("Total: 4999");
    expect(troubles).toEqual([]);
  });
});

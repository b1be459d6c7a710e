// The sign-in screen in a real browser. With --update-snapshots, this writes the three files in `trees`.

const fs = require("node:fs");
const { buildSync } = require("esbuild");
const { expect, test } = require("treecheck/playwright");

const APP = `import { createRoot } from "react-dom/client";
  import { WebSignIn } from "../app/WebSignIn";
  createRoot(document.querySelector("main")).render(<WebSignIn signIn={() => Promise.reject(new Error("Wrong password"))} />);`;

test("playwright", async ({ page }, { config }) => {
  const stdin = { contents: APP, loader: "jsx", resolveDir: __dirname };
  const built = buildSync({ stdin, bundle: true, write: false, jsx: "automatic", loader: { ".js": "jsx" } });
  await page.setContent("<main></main>");
  await page.addScriptTag({ content: built.outputFiles[0].text });
  await page.getByLabel("Email").fill("ada@example.com");
  await page.getByLabel("Password").fill("not-my-password");
  await page.getByRole("button").click();

  const form = page.getByTestId("sign-in-form");
  await expect(form).toHaveContent({ contains: "Wrong password" });
  await expect(form).toMatchTree({ level: "outline" });
  await expect(form).toPassAudit();

  if (!["all", "changed"].includes(config.updateSnapshots)) return;
  const chrome = await (await page.context().newCDPSession(page)).send("Accessibility.getFullAXTree");
  fs.writeFileSync(`${__dirname}/trees/chrome.json`, `${JSON.stringify(chrome)}\n`);
  fs.writeFileSync(`${__dirname}/trees/aria.yml`, `${await form.ariaSnapshot()}\n`);
});

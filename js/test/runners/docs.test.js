// The README's two outputs are real, and the guides' examples run. UPDATE_DOCS=1 rewrites the outputs.

const fs = require("node:fs");
const path = require("node:path");
const { filesOf } = require("../support/docs");
const { expectExit, PACKAGE } = require("../support/project");
const { Suite } = require("./suite");

test("the README shows one failure from Jest and from treecheck", async () => {
  const source =
    'test.each([...Array(12).keys()])("card %i", (n) => expect(card("Anvil", `${n + 10}.00`)).toMatchSnapshot());';
  const suite = new Suite("Jest 30", { cards: source });
  expectExit(await suite.test("-u"), 0);
  suite.edit("ui.cjs", "primary", "accent");
  suite.edit("ui.cjs", "+ price +", '+ price.replace("19.00", "NaN") +');
  const ours = /^text .*^Or: [^\n]*\n/ms.exec((await suite.test()).output)[0];
  suite.configure({ isOn: false });
  const lines = /^ *● card 0.*/ms.exec((await suite.test()).output)[0].split("\n");
  const start = lines.slice(0, lines.findIndex((line) => line.includes("accent")) + 1);
  const theirs = `${start.join("\n").replaceAll("\n\n", "\n")}\n  [and over ${Math.floor((lines.length - start.length) / 100)}00 more lines, with the price among them]\n`;

  const file = path.join(PACKAGE, "../README.md");
  const readme = fs.readFileSync(file, "utf8");
  const real = readme.replace(
    /(<!-- output: (\w+) -->\n```text\n).*?```/gs,
    (_, head, who) => `${head}${who === "jest" ? theirs : ours}\`\`\``,
  );
  if (process.env.UPDATE_DOCS) fs.writeFileSync(file, real);
  else expect(readme).toBe(real);
});

function following(runner, ...guides) {
  const suite = new Suite(runner, {});
  fs.mkdirSync(suite.path("node_modules/@testing-library"));
  for (const name of ["@testing-library/react", "@babel"]) {
    fs.symlinkSync(path.join(PACKAGE, "node_modules", name), suite.path("node_modules", name), "junction");
  }
  const form = fs.readFileSync(path.join(PACKAGE, "example/app/WebSignIn.js"), "utf8");
  const babel = { presets: [require.resolve("@react-native/babel-preset")] };
  suite.write(
    Object.assign(
      { "SignIn.jsx": form.replace("WebSignIn", "SignIn"), "babel.config.json": JSON.stringify(babel) },
      ...guides.map(filesOf),
    ),
  );
  return suite;
}

test("the guides for Jest and from jest-axe work as they are written", async () => {
  const suite = following("Jest 30", "jest", "from-jest-axe");
  const run = await suite.test("--config", "jest.reports.config.js");
  expectExit(run, 0);
  expect(run.output).toContain("2 passed");
  expect(suite.read("__snapshots__/sign-in.test.jsx.snap")).toContain('h1 "Sign in"');
  expect(fs.existsSync(suite.path("report.html"))).toBe(true);
});

test("the guide for Vitest works as it is written", async () => {
  const suite = following("Vitest 4", "vitest");
  expectExit(await suite.test(), 0);
  expect(suite.read("__snapshots__/sign-in.test.jsx.snap")).toContain('h1 "Sign in"');
});

test("the guide to captures works as it is written", () => {
  const suite = following("Jest 30", "jest", "captures");
  for (const command of ["update", "check"])
    expectExit(suite.treecheck(command, "--", process.execPath, suite.script), 0);
  expect(suite.read("snapshots/sign-in/blank.tree")).toContain('h1 "Sign in"');
});

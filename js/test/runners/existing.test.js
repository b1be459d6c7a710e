// A suite that has never heard of treecheck, after its config names it.

const { expectExit } = require("../support/project");
const { RUNNERS, Suite } = require("./suite");

const TESTS = {
  cards: `test("cards", () => {
  expect(card("Anvil", 34.5)).toMatchSnapshot();
  expect(card("Back\\\\slash \` \${x}", 7)).toMatchSnapshot("odd");
});
test("native", () => { expect(row("Sign in")).toMatchSnapshot(); });
test("state", () => { expect({ total: 0.3, at: Date.now() }).toMatchSnapshot({ at: expect.any(Number) }); });
describe("inline", () => {
  test("two", () => {
    expect(card("Rope", 34.5)).toMatchInlineSnapshot();
    expect(card("Magnet", 2).outerHTML).toMatchInlineSnapshot();
    expect(row("Inline")).toMatchInlineSnapshot();
  });
});
`,
};

describe.each(RUNNERS)("%s", (runner) => {
  async function stored(tests = TESTS, more) {
    const suite = new Suite(runner, tests);
    suite.configure({ isOn: false, more });
    expectExit(await suite.test("-u"), 0);
    suite.configure({ more });
    return suite;
  }

  test("a view passes on a change that nobody could notice, and a plain value does not", async () => {
    const suite = await stored();
    const before = suite.stored();
    suite.edit("ui.cjs", "card wide", "wide card");
    suite.edit("ui.cjs", '[{ margin: 4 }, { color: "blue" }]', '{ margin: 4, color: "blue" }');
    const same = await suite.test();
    expectExit(same, 0);
    expect(same.output).toContain("Ignored:   class-order in 4, style-array in 2");
    expect(same.output).toMatch(suite.isJest ? /Snapshots: +7 passed, 7 total/ : /^(?![^]*Snapshots)/);
    expect(suite.stored()).toEqual(before);

    suite.write({ "treecheck.toml": '[[snapshot]]\ntrees = "**::cards 1"\nstrict = ["class-order"]' });
    suite.edit("cards.test.js", "0.3,", "0.1 + 0.2,");
    suite.edit(
      "cards.test.js",
      '"Sign in")).toMatchSnapshot();',
      '"Sign in")).toMatchSnapshot(); expect("left").toBe("right");',
    );
    const { code, output } = await suite.test();
    expect(code).toBe(1);
    expect(output).toContain("0.3 → 0.30000000000000004");
    expect(output).toContain('"card wide" → "wide card"');
    expect(output).toContain("Snapshots: 2 failed\n");
    expect(output).toMatch(/Expected: "right"\s+Received: "left"/);
  });

  test("changes are accepted part by part, into the bytes that the runner writes", async () => {
    // Jest indents an inline snapshot only with Prettier.
    const suite = await stored(TESTS, runner === "Jest 29" ? { prettierPath: undefined } : {});
    suite.edit("ui.cjs", "primary", "accent");
    suite.edit("ui.cjs", '"blue"', '"red"');
    suite.edit("cards.test.js", ", 34.5)", ", NaN)");
    const { code, output } = await suite.test();
    expect(code).toBe(1);
    expect(output.match(/"Total: 34.5" → "Total: NaN"/g)).toHaveLength(1);
    expect(output).not.toContain("<section");

    const [, colour] = /"blue" → "red".*\[(\w{8})\]/.exec(output);
    expectExit(suite.treecheck("update", "--group", colour), 0);
    expect(suite.storedText()).not.toContain("blue");
    expect(suite.storedText()).toContain("primary");
    expectExit(suite.treecheck("update", "--kind", "style"), 0);
    expect(suite.storedText()).not.toMatch(/primary|Total: NaN/);
    expect(suite.treecheck("snap", "--last-run").output).toContain("Snapshots: 2 failed");

    suite.edit("cards.test.js", ", NaN)", ", 34.5)");
    const accepted = suite.stored();
    // Made stale, so that the runner has to write every one of them again.
    for (const file of Object.keys(accepted)) suite.write({ [file]: accepted[file].replace(/accent|"red"/g, "stale") });
    expectExit(await suite.test("-u"), 0);
    expect(suite.stored()).toEqual(accepted);
  });

  test("files in fixtures are not taken for trees after a run, and snap says how to store them", async () => {
    const suite = await stored({ cards: TESTS.cards });
    suite.write({ "fixtures/page.html": "<p>Hello</p>" });
    expectExit(await suite.test(), 0);
    expectExit(suite.treecheck("update"), 0);
    const missing = suite.treecheck("snap");
    expectExit(missing, 1);
    const [, advice] = /Next: +treecheck (.*?) {2}#/.exec(missing.output);
    expectExit(suite.treecheck(...advice.split(" ")), 0);
    expectExit(suite.treecheck("snap"), 0);
  });

  test("what has changed since the run is left alone, and named", async () => {
    const suite = await stored();
    suite.edit("ui.cjs", "Pay", "Buy");
    expectExit(await suite.test(), 1);
    suite.edit("__snapshots__/cards.test.js.snap", "Anvil", "Merged");
    suite.edit("cards.test.js", "describe(", "// A new line.\ndescribe(");
    const source = suite.read("cards.test.js");
    const { code, output } = suite.treecheck("update");
    expect(code).toBe(2);
    expect(output).toContain("`cards 1` was left alone: it has changed since the run");
    expect(output).toMatch(/cards\.test\.js: `inline .*two 1` was left alone: its file has changed/);
    expect(suite.read("cards.test.js")).toBe(source);
    expect(
      suite
        .read("__snapshots__/cards.test.js.snap")
        .match(/Merged|Pay|Buy/g)
        .sort(),
    ).toEqual(["Buy", "Merged", "Pay"]);
  });

  test("retries, concurrent tests and expected failures work, and other reporters get words", async () => {
    const isJest = runner.startsWith("Jest");
    // Jest 29 loses a concurrent test's failed snapshot while it retries another test, so they are apart.
    const suite = await stored({
      flow: `for (const name of ["a", "b"]) test.concurrent(name, async (${isJest ? "" : "{ expect }"}) => {
  await new Promise((done) => setTimeout(done, name === "a" ? 30 : 0));
  expect(card(name, 2)).toMatchSnapshot();
});
`,
      retry: `let tries = 0;
${isJest ? "jest.retryTimes(1);" : ""}
test("flaky", ${isJest ? "" : "{ retry: 1 }, "}() => { expect(card("Flaky", /* price */ 1)).toMatchSnapshot(); });
test("wrong", () => { expect(card("Right", 3)).toMatchSnapshot(); });
`,
    });
    suite.edit("ui.cjs", "card wide", "wide card");
    suite.edit("retry.test.js", "/* price */ 1", 'tries++ ? 1 : "first try"');
    // Vitest 5 refuses a snapshot in a test that is expected to fail.
    if (runner !== "Vitest 5") {
      suite.edit("retry.test.js", 'test("wrong"', `test.${isJest ? "failing" : "fails"}("wrong"`);
      suite.edit("retry.test.js", "3)).toMatchSnapshot();", "3)).toMatchSnapshot(); expect(1).toBe(2);");
    }
    expectExit(await suite.test(), 0);
    expect(suite.treecheck("update").output).toContain("no snapshot of it is waiting");

    suite.edit("flow.test.js", "card(name, 2)", 'card(name, name === "a" ? 9 : 2)');
    suite.configure({ options: { markdown: "out/report.md" } });
    expectExit(await suite.test(isJest ? "--json" : "--reporter=json", "--outputFile=out.txt"), 1);
    const tests = JSON.parse(suite.read("out.txt")).testResults.flatMap((file) => file.assertionResults);
    const failed = tests.filter(({ status }) => status === "failed");
    expect(failed.map(({ title }) => title)).toEqual(["a"]);
    expect(failed[0].failureMessages[0]).toMatch(/text +"Total: 2" → "Total: 9"/);
    expect(suite.read("out/report.md")).toContain("Total: 9");
  });

  test("only the entries of tests that passed or are gone are pruned", async () => {
    const names = ["kept", "gone", "skipped", "throws", "less"];
    const suite = await stored({
      prune: names
        .map((name) => `test("${name}", () => { expect(card("${name}", 1)).toMatchSnapshot(); });\n`)
        .join(""),
    });
    suite.edit("prune.test.js", 'test("gone"', 'false && test("gone"');
    suite.edit("prune.test.js", 'test("skipped"', 'test.skip("skipped"');
    suite.edit("prune.test.js", 'expect(card("throws"', 'JSON.parse(""); expect(card("throws"');
    suite.edit("prune.test.js", '"less", 1)).toMatchSnapshot()', '"less", 1)).toBeTruthy()');
    expectExit(await suite.test(), 1);
    const snap = "__snapshots__/prune.test.js.snap";
    const before = suite.read(snap);
    expectExit(suite.treecheck("update"), 0);
    expect(suite.read(snap)).toBe(before);
    expectExit(suite.treecheck("update", "--prune"), 0);
    expect(suite.read(snap)).toBe(before.replace(/\nexports\[`(gone|less) 1`\][^;]*;\n/g, ""));
    expect(suite.read(snap).match(/^exports/gm)).toHaveLength(3);
  });
});

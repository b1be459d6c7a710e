// Seeded suites, changed and then accepted twice: by the runner's `-u`, and by `treecheck update`.
// Each snapshot has to get the runner's bytes, or be left as it was and named.

const { Dice } = require("../support/dice");
const { expectExit } = require("../support/project");
const { RUNNERS, Suite } = require("./suite");

const TITLES = ["plain", "a `tick` ${x}", 'say "hi"', "back\\slash", "two\nlines", "cr\r\nlf", "ends in 1", "日本語 🎉", "a > b"];
const WORDS = ["Anvil", "`", "${x}", "\\", "$&", '"', "'", "é🎉", "toMatchInlineSnapshot(`x`)", "a\nb"];
/** Stands between two statements, so that a source splits into its snapshots. */
const MARK = "\n//\n";

/** A second snapshot file, as jest-specific-snapshot keeps one. */
const SECOND_FILE = `const { SnapshotState, toMatchSnapshot } = require("jest-snapshot");
let state;
afterAll(() => state?.save());
expect.extend({ toMatchSecond(value) {
  const { _updateSnapshot: updateSnapshot } = this.snapshotState;
  state ??= new SnapshotState(__filename + "." + OS + ".shot", { updateSnapshot, snapshotFormat: {}, rootDir: __dirname });
  return toMatchSnapshot.call({ ...this, snapshotState: state }, value);
} });`;

/** `word` changes with the version, and `OS` with the project. */
function statement(dice, { isJest, isShared, titles }, id) {
  const word = `${JSON.stringify(dice.pick(WORDS))} + ${dice.below(5) > 0 ? "VERSION" : "''"}`;
  const value = (text) => dice.pick([`card(${text}, 5)`, `row(${text})`, `({ id: ${text} })`, text]);
  const stale = dice.pick(["`old`", '"old"', "'old'", "`\n  old\n`"]);
  const subject = !isJest && dice.below(4) === 0 ? "expect.soft" : "expect";
  const stored = [
    `${subject}(${value(`${word} + OS`)}).toMatchSnapshot();`,
    `${subject}(${value(word)}).toMatchSnapshot(${JSON.stringify(dice.pick(titles))});`,
    `for (const n of [1, 2]) expect(${value(`${word} + n`)}).toMatchSnapshot();`,
    `expect(() => { throw new Error(${word}); }).toThrowErrorMatchingSnapshot();`,
    isJest ? `expect(${value(word)}).toMatchSecond();` : `await expect(${word}).toMatchFileSnapshot("out/${id}" + OS + ".txt");`,
  ];
  const inline = [
    `${subject}(${value(word)}).toMatchInlineSnapshot(${stale});`,
    `expect(${value(word)})\n    .toMatchInlineSnapshot(${stale}); // toMatchInlineSnapshot(\`no\`)`,
    `await expect(Promise.resolve(${value(word)})).resolves.toMatchInlineSnapshot(${stale});`,
    `expect(() => { throw new Error(${word}); }).toThrowErrorMatchingInlineSnapshot(${stale});`,
  ];
  // The runners themselves garble a source that two projects write.
  return dice.pick(isShared ? stored : [...stored, ...inline]);
}

function source(dice, options, file) {
  const tests = dice.shuffle(options.titles).slice(0, 5).map((title, at) => {
    const statements = Array.from({ length: 1 + dice.below(3) }, (_, n) => statement(dice, options, `${file}${at}${n}`));
    const test = `test(${JSON.stringify(title)}, async () => {${MARK}  ${statements.join(`${MARK}  `)}${MARK}});`;
    const hook = dice.pick(["", 'afterEach(() => { expect("after " + VERSION).toMatchSnapshot(); });']);
    return dice.below(3) > 0 ? test : `describe(${JSON.stringify(`${dice.pick(options.titles)} ${at}`)}, () => {${hook}\n${test}\n});`;
  });
  const gone = 'if (VERSION === "1") test("gone", () => { expect(1).toMatchSnapshot(); });';
  const start = `const { VERSION } = process.env, OS = globalThis.PROJECT ?? process.env.PROJECT ?? "";`;
  return [start, options.isJest ? SECOND_FILE : "", ...tests, gone, ""].join("\n");
}

/** Two projects that run the same tests, each with snapshot files of its own, as jest-expo has it. */
function configureProjects(suite, isOn) {
  const projects = ["ios", "android"].map((PROJECT) => ({
    displayName: PROJECT,
    globals: { PROJECT },
    testEnvironment: "jsdom",
    transform: {},
    snapshotResolver: `./${PROJECT}.js`,
    setupFilesAfterEnv: isOn ? ["treecheck/setup"] : [],
  }));
  for (const { displayName: os } of projects) {
    suite.write({
      [`${os}.js`]: `module.exports = { testPathForConsistencyCheck: "a.test.js",
  resolveSnapshotPath: (test, end) => test + end + ".${os}", resolveTestPath: (file, end) => file.split(end)[0] };`,
    });
  }
  suite.configure({ isOn, more: { projects } });
}

/** The call of an inline matcher, up to its argument, and that argument. */
const INLINE = /(\.\s*to\w+InlineSnapshot\()([^]*?)(?=\);( \/\/.*)?\n\/\/\n)/g;

/** Jest prints the code around an inline snapshot anew, so of a source only the literals can be its bytes. */
function snapshotsIn(suite, file, text) {
  if (/\.(snap|shot)/.test(file)) return { ...suite.entries(file, text), text };
  return file.endsWith(".test.js") ? { ...[...text.matchAll(INLINE)].map((found) => found[2]) } : { text };
}

const CASES = RUNNERS.flatMap((runner) => (runner.startsWith("Jest") ? [false, true] : [false]).map((has) => [runner, has]));

test.each(CASES)("%s, with two projects: %s", async (runner, isShared) => {
  const dice = new Dice(RUNNERS.indexOf(runner) * 2 + Number(isShared));
  // The older runners never find an entry again whose title has a carriage return.
  const titles = TITLES.filter((title) => !/Jest 29|Vitest [34]/.test(runner) || !title.includes("\r"));
  const options = { isJest: runner.startsWith("Jest"), isShared, titles };
  const suite = new Suite(runner, Object.fromEntries(["a", "b", "c"].map((file) => [file, source(dice, options, file)])));
  if (suite.isJest) suite.link("jest-snapshot");
  const run = (VERSION, isOn, ...args) => {
    if (isShared) configureProjects(suite, isOn);
    else suite.configure({ isOn });
    return suite.run(suite.command(args), { env: { ...suite.env, VERSION } });
  };
  const files = () => {
    const own = suite.files(".").filter((file) => /\.test\.js|^out/.test(file) && !/^(node_modules|tmp|\.)/.test(file));
    return Object.fromEntries(own.map((file) => [file, suite.read(file)]));
  };
  // The inline snapshots keep their stale texts, in every quoting.
  const sources = files();
  expectExit(await run("1", false, "-u"), 0);
  suite.write(sources);
  const old = files();
  expectExit(await run("2", false, "-u"), 0);
  const wanted = files();
  suite.write(old);

  expectExit(await run("2", true), 1);
  const ran = files();
  const { code, output } = suite.treecheck("update", "--prune");
  const written = files();
  expect(Object.keys(written)).toEqual(Object.keys(wanted));
  const left = [];
  for (const file of Object.keys(wanted)) {
    const [was, is, right] = [ran, written, wanted].map((all) => snapshotsIn(suite, file, all[file]));
    if (file.endsWith(".test.js")) expect(written[file].replace(INLINE, "$1")).toBe(old[file].replace(INLINE, "$1"));
    if (file.endsWith(".shot") && is.text === was.text && is.text !== right.text) left.push(file.split(".js")[0]);
    else expect([file, output, is]).toEqual([file, output, right]);
  }
  for (const test of left) expect(output).toContain(test);
  expect([code === 0, output]).toEqual([left.length === 0, output]);
});

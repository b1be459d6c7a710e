const fs = require("node:fs");
const path = require("node:path");
const { capture } = require("treecheck");
const { read, temporaryTrees } = require("../support/trees");

const trees = temporaryTrees();

function existing(name, content) {
  const file = path.join(trees.folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

afterEach(() => {
  jest.restoreAllMocks();
  jest.useRealTimers();
});

test("writes indented JSON, and returns its path", () => {
  const file = capture("login/error", { a: "é" });
  expect(file).toBe(path.join(trees.folder, "login", "error.json"));
  expect(trees.files()).toEqual(["login/error.json"]);
  expect(fs.readFileSync(file, "utf8")).toBe(`{
  "$treecheck": 1,
  "kind": "value",
  "test": "test/node/files.test.js",
  "tree": {
    "a": "é"
  }
}
`);
});

test("rewrites a capture that has not changed", () => {
  const text = fs.readFileSync(capture("first", 1), "utf8");
  const file = existing("second.json", text);
  fs.utimesSync(file, 0, 0);
  capture("second", 1);
  expect(fs.readFileSync(file, "utf8")).toBe(text);
  expect(fs.statSync(file).mtimeMs).toBeGreaterThan(0);
});

test.each(['{"type": "View"}', "", '{"a": {"$treecheck": 1}}'])("does not overwrite %j", (text) => {
  const file = existing("theirs.json", text);
  expect(() => capture("theirs", 1)).toThrow(/is not a capture/);
  expect(fs.readFileSync(file, "utf8")).toBe(text);
});

test.each(['\uFEFF{\r\n  "$treecheck": 1,\r\n<<<<<<< HEAD', '{"kind": "value", "$treecheck": 1}'])(
  "overwrites the capture %j",
  (text) => {
    existing("ours.json", text);
    expect(read(capture("ours", 1)).tree).toBe(1);
  },
);

test("says which file it could not write", () => {
  existing("blocked", "");
  expect(() => capture("blocked/a", 1)).toThrow(/cannot write .*a\.json/);
});

test.each(
  ["", "/a", "a/", "../a", "a/.b", "a::b", "C:/a", "a\\b", "a?", "a\n", "a.", "a /b", "NUL"].concat([
    "a/com1.x",
    "node_modules/a",
    "é".repeat(101),
  ]),
)("refuses the name %j", (name) => {
  expect(() => capture(name, 1)).toThrow(/treecheck: the name/);
  expect(trees.files()).toEqual([]);
});

test("refuses a name twice, in any case or Unicode form, and keeps the first", () => {
  const file = capture("café", 1);
  expect(() => capture("cafe\u0301", 2)).toThrow(/same name/);
  expect(() => capture("CAFÉ", 3)).toThrow(/differ only in case/);
  expect(read(file).tree).toBe(1);
});

test("a refused capture does not use up its name", () => {
  expect(() => capture("a", undefined)).toThrow();
  expect(read(capture("a", 1)).tree).toBe(1);
});

test("works under fake timers and spies on fs", () => {
  jest.useFakeTimers();
  for (const name of Object.keys(fs).filter((name) => name.endsWith("Sync") && fs[name])) {
    jest.spyOn(fs, name).mockImplementation(() => undefined);
  }
  const file = capture("a", [new Date(0)]);
  jest.restoreAllMocks();
  expect(read(file).tree).toEqual([{ $js: "1970-01-01T00:00:00.000Z" }]);
});

describe("Unnamed captures", () => {
  const nameOf = (file) => path.relative(trees.folder, file).split(path.sep).join("/");

  test("Count up: 1/2?", () => {
    capture(1);
    jest.resetModules();
    require("treecheck").capture(2);
    expect(trees.files()).toEqual([
      "files/unnamed-captures/count-up-1-2.2.json",
      "files/unnamed-captures/count-up-1-2.json",
    ]);
  });

  test.each([1, -1])("add %d", () => {
    expect(nameOf(capture(1))).toMatch(/^files\/unnamed-captures\/add-1-[\da-f]{6}\.json$/);
  });

  test.each(["aux", "🙂", "long ".repeat(60)])("%s", () => {
    expect(nameOf(capture(1))).toMatch(/^files\/unnamed-captures\/[a-z-]{3,53}-[\da-f]{6}\.json$/);
  });
});

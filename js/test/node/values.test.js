const { createContext, createElement, forwardRef, Fragment, memo } = require("react");
const { capture, captureValue } = require("treecheck");
const { node, read, temporaryTrees } = require("../support/trees");

const trees = temporaryTrees();
const encode = (value) => read(captureValue("value", value)).tree;
const js = (text) => ({ $js: text });

class Point {
  x = 1;
}
const Named = () => null;

test.each([
  ["a function", () => {}, "[Function]"],
  ["odd numbers", [NaN, Infinity, -Infinity, -0], ["NaN", "Infinity", "-Infinity", "-0"].map(js)],
  ["a BigInt", 1n, js("1n")],
  ["a symbol", Symbol("x"), js("Symbol(x)")],
  ["a regex", /re/g, js("/re/g")],
  ["dates", [new Date(0), new Date(NaN)], [js("1970-01-01T00:00:00.000Z"), js("Date { NaN }")]],
  ["errors", [new Error("a"), new TypeError("b")], [js("[Error: a]"), js("[TypeError: b]")]],
  ["undefined", { a: undefined, b: [undefined] }, { b: [js("undefined")] }],
  ["null", null, null],
  ["a Map", new Map([[1, new Set("a")]]), { $class: "Map", value: [[1, { $class: "Set", value: ["a"] }]] }],
  ["an instance", new Point(), { $class: "Point", value: { x: 1 } }],
  ["bytes", new Uint8Array([7]), { $class: "Uint8Array", value: [7] }],
  ["a query string", new URLSearchParams("a=1"), { $class: "URLSearchParams", value: [["a", "1"]] }],
  ["toJSON", new URL("https://example.com/a"), "https://example.com/a"],
  ["a promise inside", [Promise.resolve()], [js("Promise {}")]],
  ["a context", [createContext(1)], [js("[Context]")]],
  ["a component type", [memo(Named)], ["[Function]"]],
  ["marker keys", { $js: 1, $$class: 2, $other: 3 }, { $$js: 1, $$$class: 2, $other: 3 }],
  ["symbol keys", { [Symbol("k")]: 1 }, { "Symbol(k)": 1 }],
])("keeps %s", (_, value, expected) => {
  expect(encode(value)).toEqual(expected);
});

test("keeps a key named __proto__", () => {
  expect(Object.keys(encode(JSON.parse('{"__proto__": 1}')))).toEqual(["__proto__"]);
});

test("keeps undefined only where it overrides an earlier style", () => {
  const unset = { color: undefined };
  expect(encode({ style: unset, rowStyle: [unset, [unset]], data: [unset] })).toEqual({
    style: {},
    rowStyle: [{ color: js("undefined") }, [{ color: js("undefined") }]],
    data: [{}],
  });
});

test("only an ancestor is circular", () => {
  const shared = { n: 1 };
  const value = { a: shared, b: shared };
  value.self = value;
  expect(encode(value)).toEqual({ a: shared, b: shared, self: js("[Circular]") });
});

test("labels a getter or a toJSON that throws", () => {
  const boom = () => {
    throw new Error("boom");
  };
  const value = Object.defineProperty({ b: { toJSON: boom } }, "a", {
    get: boom,
    enumerable: true,
  });
  expect(encode(value)).toEqual({ a: js("[Thrown Error: boom]"), b: js("[Thrown Error: boom]") });
});

test("refuses exponential and endless values", () => {
  let doubling = {};
  for (let level = 0; level < 60; level++) doubling = { left: doubling, right: doubling };
  expect(() => encode(doubling)).toThrow(/larger than 64 MB, at left > left/);

  const endless = () => ({
    get next() {
      return endless();
    },
  });
  expect(() => encode(endless())).toThrow(/more than 1000 levels deep, at next > next/);
  expect(trees.files()).toEqual([]);
});

test("an element in a value has a name and props, and no internals", () => {
  const icon = createElement(memo(Named), { key: "k", ref: { current: null }, size: 2 }, "x");
  expect(encode([icon, createElement(forwardRef(Named)), createElement(Fragment)])).toEqual([
    { $element: "Memo(Named)", props: { size: 2, children: "x" } },
    { $element: "ForwardRef(Named)", props: {} },
    { $element: "React.Fragment", props: {} },
  ]);
});

test("an element by itself is a view", () => {
  const rest = createElement(Fragment, null, 0, createElement("b"));
  const element = createElement(Named, { a: 1 }, "x", false, null, rest);
  expect(read(capture("element", element))).toMatchObject({
    kind: "view",
    tree: node("Named", { a: 1 }, "x", "0", node("b", {})),
  });
});

test("parsed JSON of a view is a view, unless captureValue says otherwise", () => {
  const json = { type: "View", props: {}, children: null };
  expect(read(capture("a", json))).toMatchObject({ kind: "view", tree: node("View", {}) });
  expect(read(captureValue("b", json))).toMatchObject({ kind: "value", tree: json });
  expect(read(capture("c", { type: "stack", routes: [] })).kind).toBe("value");
  expect(read(capture("d", ["a", "b"])).kind).toBe("value");
});

test.each([
  [/got undefined/, ["a", undefined]],
  [/got null/, ["a", null]],
  [/Await it first/, ["a", Promise.resolve()]],
  [/Call or render it/, ["a", Named]],
  [/store\.getState\(\)/, ["a", { getState() {}, dispatch() {}, subscribe() {} }]],
  [/nothing to capture/, ["only-a-name"]],
  [/name comes first/, [{}, "a"]],
  [/0 arguments/, []],
])("refuses with %s", (message, args) => {
  expect(() => capture(...args)).toThrow(message);
  expect(trees.files()).toEqual([]);
});

import fs from "node:fs";
import path from "node:path";

const ELEMENT = Symbol.for("react.transitional.element");
const TEST_NODE = Symbol.for("react.test.json");

/** Whether a test compares its tree with a snapshot, or only loads it. */
export type Task = "match" | "load";

type Json = Record<string, unknown>;

const handler = Object.defineProperty(() => {}, "name", { value: "" });

/** Turns a captured value back into what a renderer gives, so that Jest prints it as markup. */
function revive(value: unknown): unknown {
  if (value === "[Function]") return handler;
  if (typeof value !== "object" || value === null) return value;
  const object = value as Json;
  if (object.$js === "undefined") return undefined;
  for (const key of Object.keys(object)) object[key] = revive(object[key]);
  if ("$element" in object) return { $$typeof: ELEMENT, type: object.$element, props: object.props };
  if ("type" in object && "children" in object) object.$$typeof = TEST_NODE;
  return object;
}

/** Declares a test for each tree in a folder. Jest's own globals spare it loading a module for them. */
export function testTrees(folder: string, task: Task, { test, expect }: typeof import("@jest/globals")) {
  for (const file of fs.readdirSync(folder)) {
    test(file, () => {
      const tree = revive(JSON.parse(fs.readFileSync(path.join(folder, file), "utf8")).tree);
      if (task === "load") expect(tree).toBeDefined();
      else expect(tree).toMatchSnapshot();
    });
  }
}

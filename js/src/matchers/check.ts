// Writes the arguments of the matchers as the TOML that the config has for the same keys.

import { fail } from "../errors";
import { isObject } from "../probe";

export function checkOf(content: unknown): string {
  if (!isObject(content) || Array.isArray(content) || isRegExp(content)) {
    fail('toHaveContent takes the keys of a check, as in toHaveContent({ contains: "Sign in" }).');
  }
  return pairs(content, "").join("\n");
}

const TREE_OPTIONS = ["level", "hint", "redact", "ignore_props"];

export function treeOptionsOf(options: unknown = {}): string {
  if (!isObject(options) || Object.keys(options).some((key) => !TREE_OPTIONS.includes(key))) {
    fail(`toMatchTree takes the options ${TREE_OPTIONS.join(", ")}, as in toMatchTree({ level: "outline" }).`);
  }
  const given = Object.entries(options).filter(([key, value]) => key !== "hint" && value !== undefined);
  return pairs(Object.fromEntries(given), "").join("\n");
}

export function screensOf(options: unknown = {}): string[] {
  const screens = isObject(options) ? [options.screen ?? []].flat() : [undefined];
  if (Object.keys(options ?? {}).some((key) => key !== "screen") || !screens.every((one) => typeof one === "string")) {
    fail('the only option is `screen`, with a name or a list of names, as in { screen: "small phone" }.');
  }
  return screens;
}

/** From any realm. */
function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === "[object RegExp]";
}

function pairs(table: object, path: string): string[] {
  return Object.entries(table).map(([key, value]) => `${quoted(key)} = ${toml(value, path + key)}`);
}

function toml(value: unknown, path: string): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "boolean" || (typeof value === "number" && Number.isFinite(value))) return String(value);
  if (isRegExp(value) && /(^|\.)regex$/.test(path)) return quoted(pattern(value, path));
  if (isRegExp(value)) return `{ regex = ${quoted(pattern(value, path))} }`;
  if (Array.isArray(value)) return `[${Array.from(value, (item, at) => toml(item, `${path}[${at}]`)).join(", ")}]`;
  if (isObject(value)) return `{ ${pairs(value, `${path}.`).join(", ")} }`;
  // Leaving out an undefined `name` would make the check match more than its author meant.
  fail(`a matcher cannot use ${typeof value === "function" ? "a function" : String(value)} for ${path}.`);
}

function quoted(text: string): string {
  return JSON.stringify(text).replaceAll("\x7f", "\\u007f");
}

/** In JavaScript these classes are ASCII, and in the engine's regexes they are not. */
const ASCII: Record<string, string> = {
  "\\d": "[0-9]",
  "\\D": "[^0-9]",
  "\\w": "[0-9A-Za-z_]",
  "\\W": "[^0-9A-Za-z_]",
  "\\b": "(?-u:\\b)",
  "\\B": "(?-u:\\B)",
  // And these are the ends of a word.
  "\\<": "<",
  "\\>": ">",
};

function pattern({ source, flags }: RegExp, path: string): string {
  if (flags.includes("y")) fail(`a matcher cannot use the sticky regex in ${path}. Start it with ^.`);
  const kept = flags.replace(/[^ims]/g, "");
  return (kept && `(?${kept})`) + source.replace(/\\./g, (escape) => ASCII[escape] ?? escape);
}

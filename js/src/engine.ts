// The engine in this process: the addon of `js/addon`, under the project's config.

import { fail, messageOf } from "./errors";
import { fs, path, readText, realProcess } from "./host";
import { findAddon } from "./installed";
import { findRoot } from "./project";

export type Outcome = { passed: boolean; text: string; ignored: string[] };

/** `name` is what the config's globs see, and `tree` is a capture. */
type Engine = {
  /** Null for plain values, which are compared exactly. `tree` is what `toMatchTree` made `actual` from. */
  compareEntries(name: string, expected: string, actual: string, tree?: string): Outcome | null;
  snapshot(name: string, tree: string, level?: string): string;
  check(name: string, tree: string, check: string, isNot: boolean): Outcome;
  audit(name: string, tree: string): Outcome;
  texts(name: string, tree: string): string[];
};

/** A failure's message shows so many lines of findings. */
const MAX_LINES = 24;

let engine: Engine | undefined;

/** The addon's errors are made outside a runner's sandbox, so they are thrown anew. */
export function withEngine<T>(use: (engine: Engine) => T): T {
  try {
    return use((engine ??= load()));
  } catch (error) {
    fail(messageOf(error));
  }
}

function load(): Engine {
  const addon = { exports: {} as { Engine: new (toml: string) => Engine } };
  realProcess().dlopen(addon, findAddon());
  const config = path.join(findRoot(), "treecheck.toml");
  return new addon.exports.Engine(fs.existsSync(config) ? readText(config) : "");
}

export function findings({ text }: Outcome): string {
  const lines = text.trimEnd().split("\n");
  const more = lines.slice(MAX_LINES).filter((line) => !line.startsWith(" ")).length;
  return [...lines.slice(0, MAX_LINES), ...(more > 0 ? [`… and ${more} more`] : [])].join("\n");
}

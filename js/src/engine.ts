// The engine in this process: the addon of `js/addon`, under the project's config.

import { fail, messageOf } from "./errors";
import { fs, path, readText } from "./host";
import { loadAddon } from "./installed";
import { findRoot } from "./project";

export type Outcome = { passed: boolean; text: string; ignored: string[]; unchecked: string[] };

/** `name` is what the config's globs see, and `tree` is a capture. */
type Engine = {
  /** Null for plain values, which are compared exactly. `tree` is what `toMatchTree` made `actual` from. */
  compareEntries(name: string, expected: string, actual: string, tree?: string): Outcome | null;
  /** Null if the text may be stored. Otherwise the checks that it breaks, which may be none. */
  protection(name: string, expected: string | undefined, actual: string): string | null;
  /** `options` and `check` are TOML. */
  snapshot(name: string, tree: string, options: string): string;
  check(name: string, tree: string, screens: string[], check: string, isNot: boolean): Outcome;
  audit(name: string, tree: string, screens: string[], baseline: string | undefined, captures: string[]): Outcome;
  texts(name: string, tree: string): string[];
  /** For each node in document order: x, y, width and height, or nothing if it has no box. */
  frames(tree: string, screens: string[]): number[][];
  /** From the project's root. */
  specPaths(): string[];
  baselinePath(): string;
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
  const addon = loadAddon<{ Engine: new (toml: string, specs: string[][], folder: string) => Engine }>();
  const config = configText();
  const plain = new addon.Engine(config, [], findRoot());
  const specs = plain.specPaths().flatMap(specsIn);
  return specs.length > 0 ? new addon.Engine(config, specs, findRoot()) : plain;
}

export function configText(): string {
  return projectFile("treecheck.toml") ?? "";
}

export function projectFile(name: string): string | undefined {
  const file = path.resolve(findRoot(), name);
  return fs.existsSync(file) ? readText(file) : undefined;
}

/** The name and the text of a spec, or of each in a folder. */
function specsIn(name: string): string[][] {
  const file = path.resolve(findRoot(), name);
  if (!fs.statSync(file).isDirectory()) return [[name, readText(file)]];
  const entries = fs.readdirSync(file, { withFileTypes: true });
  const specs = entries.filter((one) => !one.name.startsWith(".") && (one.isDirectory() || /\.toml$/i.test(one.name)));
  return specs.flatMap((one) => specsIn(path.join(name, one.name)));
}

export function findings({ text }: Outcome): string {
  const lines = text.trimEnd().split("\n");
  const more = lines.slice(MAX_LINES).filter((line) => !line.startsWith(" ")).length;
  return [...lines.slice(0, MAX_LINES), ...(more > 0 ? [`… and ${more} more`] : [])].join("\n");
}

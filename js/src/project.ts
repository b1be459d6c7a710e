import { fail, messageOf } from "./errors";
import { env, fs, path, readText, startFolder } from "./host";
import { firstString } from "./toml";

export type Project = { root: string; trees: string };

export function findProject(): Project {
  const config = findConfig(startFolder);
  const home = config === undefined ? startFolder : path.dirname(config);
  return {
    root: folderFromEnv("TREECHECK_ROOT") ?? home,
    trees: folderFromEnv("TREECHECK_TREES") ?? path.resolve(home, treesSetting(config)),
  };
}

let root: string | undefined;

/** The folder of `treecheck.toml`, or else the one that the tests were started in. */
export function findRoot(): string {
  const config = root === undefined ? findConfig(startFolder) : undefined;
  return (root ??= folderFromEnv("TREECHECK_ROOT") ?? (config === undefined ? startFolder : path.dirname(config)));
}

export function folderFromEnv(name: string): string | undefined {
  const folder = env(name);
  if (folder !== undefined && !path.isAbsolute(folder)) {
    fail(`${name} must be an absolute path, but is ${JSON.stringify(folder)}.`);
  }
  return folder;
}

/** With `/` on every system. There is none between two Windows drives. */
export function relativeTo(root: string, file: string): string | undefined {
  const relative = path.relative(realPath(root), realPath(file));
  return path.isAbsolute(relative) ? undefined : relative.split(path.sep).join("/");
}

/** Runners resolve links in a test's path, so the root has to be resolved alike. */
function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    // A snapshot file may not exist yet.
    const folder = path.dirname(file);
    return folder === file ? file : path.join(realPath(folder), path.basename(file));
  }
}

function findConfig(folder: string): string | undefined {
  const file = path.join(folder, "treecheck.toml");
  if (fs.existsSync(file)) return file;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : findConfig(parent);
}

function treesSetting(config: string | undefined): string {
  if (config === undefined) return "fixtures";
  let trees;
  try {
    trees = firstString(readText(config), "trees");
  } catch (error) {
    fail(`cannot read ${config}: ${messageOf(error)}`, error);
  }
  if (trees === null) {
    fail(`${config}: trees must be a folder or a list of folders, as in trees = "fixtures".`);
  }
  return trees ?? "fixtures";
}

// Finds this machine's addon among those in the package, and says how to start the command.

import { env, fs, path, realProcess } from "./host";
import { ADDONS, nameOf, thisMachine } from "./platforms";

export const BUILD_IT = "build the command with `cargo install`, and set TREECHECK_BIN to its absolute path";

const LAUNCHER = path.join(__dirname, "launcher.js");

function giveUp(message: string, ...helps: string[]): never {
  throw new Error([message, ...helps.map((help) => `  help: ${help}`)].join("\n"));
}

/** A binary of the user's own, in place of the command in the addon. */
export function chosenBinary(): string | undefined {
  const chosen = env("TREECHECK_BIN");
  if (chosen === undefined) return undefined;
  // A bare name would be looked up on the PATH, where npm puts the launcher first.
  if (!path.isAbsolute(chosen)) giveUp(`TREECHECK_BIN must be an absolute path, not ${chosen}`);
  if (fs.existsSync(chosen) && fs.realpathSync(chosen) === LAUNCHER) {
    giveUp("TREECHECK_BIN names the npm launcher, not a binary", "unset it", `or ${BUILD_IT}`);
  }
  return chosen;
}

/** The program, the arguments and the environment that run the command. */
export function commandLine(args: string[]): [string, string[], NodeJS.ProcessEnv] {
  const binary = chosenBinary();
  // The runner's own options, such as --inspect, are not for the launcher.
  const environment = { ...process.env, NODE_OPTIONS: "" };
  return binary ? [binary, args, environment] : [process.execPath, [LAUNCHER, ...args], environment];
}

export function loadAddon<Exports extends object>(): Exports {
  const addon = { exports: {} as Exports };
  realProcess().dlopen(addon, findAddon());
  return addon.exports;
}

function findAddon(): string {
  const chosen = env("TREECHECK_ADDON");
  if (chosen !== undefined) return path.resolve(chosen);
  const name = nameOf(thisMachine((file) => fs.readFileSync(file, "utf8")));
  const folder = path.join(__dirname, "..", ADDONS);
  const own = path.join(folder, `${name}.node`);
  if (fs.existsSync(own)) return own;
  const others = fs.existsSync(folder) ? fs.readdirSync(folder).map((file) => path.basename(file, ".node")) : [];
  return giveUp(
    `this package has no build for ${name}${others.length > 0 ? `, only for ${others.join(", ")}` : ""}`,
    "install a tarball that `pack` made on this kind of machine, or with --all",
    "or run `cargo build --release -p treecheck-addon` in a checkout, and set TREECHECK_ADDON to the library that it makes",
  );
}

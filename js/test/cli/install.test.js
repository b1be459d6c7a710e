// The package as a user gets it: packed, then installed by npm outside the checkout, offline.

const { execFileSync, spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { builtAddonOf, nameOf, PLATFORMS, thisMachine } = require("../../dist/platforms");
const { version } = require("../../package.json");
const { ADDON, BINARY } = require("../support/command");
const { expectExit, JEST, PACKAGE } = require("../support/project");

const HOST = nameOf(thisMachine((file) => fs.readFileSync(file, "utf8")));
const LAUNCHER = "node_modules/.bin/treecheck";
const PACKING_TIMEOUT = 300_000;

let root, project, env, tarball;

const inRepository = (file) => fs.readFileSync(path.join(PACKAGE, "..", file), "utf8");
const read = (file) => fs.readFileSync(path.join(project, file), "utf8");
const write = (file, text) => fs.writeFileSync(path.join(project, file), text);

function run(command, args, options = {}) {
  const all = { cwd: project, encoding: "utf8", ...options, env: { ...env, ...options.env } };
  const { error, status, stdout, stderr } = spawnSync(command, args, all);
  if (error) throw error;
  return { code: status, stdout, stderr, output: stdout + stderr };
}

/** `--ignore-scripts` skips the build, which would rewrite `dist` under the other tests. */
function pack(...args) {
  return run("npm", ["--prefix", PACKAGE, "run", "--silent", "--ignore-scripts", "pack", "--", ...args], { cwd: root });
}

function expectRefusal(result, message) {
  expectExit(result, 2);
  expect(result.stdout).toBe("");
  expect(result.stderr).toMatch(message);
}

beforeAll(() => {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "treecheck-install-")));
  project = path.join(root, "my app");
  fs.mkdirSync(project);
  const inherited = Object.entries(process.env).filter(([name]) => !/^(JEST|VITEST|TREECHECK|npm_)/.test(name));
  env = {
    ...Object.fromEntries(inherited),
    TMPDIR: root,
    npm_config_cache: path.join(root, "cache"),
    npm_config_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
  };

  // Most of a debug build is symbols, which are slow to compress. Without `strip`, they stay.
  fs.writeFileSync(path.join(root, "binary"), "");
  fs.copyFileSync(ADDON, path.join(root, path.basename(ADDON)));
  spawnSync("strip", ["-x", path.basename(ADDON)], { cwd: root });
  const packed = pack("--out", "one", "binary");
  expectExit(packed, 0);
  tarball = packed.stdout.trim();

  write("package.json", JSON.stringify({ jest: { transform: {} } }));
  expectExit(run("npm", ["install", "--save-dev", tarball]), 0);
  expectExit(run("npm", ["ci"]), 0);
}, PACKING_TIMEOUT);

afterAll(() => fs.rmSync(root, { recursive: true }));

test("a Jest test captures, and npx treecheck exits with 0, 1 and 2", () => {
  const treecheck = (...args) => run("npx", ["treecheck", ...args]);
  const jest = ["--", process.execPath, JEST];
  const greet = (text) =>
    write(
      "home.test.js",
      `const { capture } = require("treecheck");
      test("home", () => { capture("home", { type: "Text", props: {}, children: ["${text}"] }); });`,
    );

  greet("Hello");
  expectExit(treecheck("update", ...jest), 0);
  expect(read("snapshots/home.tree")).toContain('Text "Hello"');
  expectExit(treecheck("check"), 0);

  greet("Goodbye");
  const changed = treecheck("check", ...jest);
  expectExit(changed, 1);
  expect(changed.stdout).toContain('"Hello" → "Goodbye"');

  const unmatched = treecheck("check", "no-such-tree");
  expectExit(unmatched, 2);
  expect(unmatched.stderr).toContain("no-such-tree");
});

describe("the tarball for this machine", () => {
  const tool = (file) => [process.execPath, path.join(PACKAGE, "node_modules", file)];
  const yarn4 = tool("yarn-4/bin/yarn.js");

  test("holds the guides, and no dead link", () => {
    const folder = fs.mkdtempSync(path.join(root, "unpacked-"));
    expectExit(run("tar", ["-xf", tarball], { cwd: folder }), 0);
    const pages = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".md"));
    expect(pages).toContain(path.join("package/docs/guides/coding-agents.md"));
    const linksOf = (page) => [...fs.readFileSync(path.join(folder, page), "utf8").matchAll(/\]\((?!\w+:)([^)#\s]+)/g)];
    const targets = pages.flatMap((page) => linksOf(page).map(([, link]) => path.join(folder, page, "..", link)));
    expect(targets.length).toBeGreaterThan(50);
    expect(targets.filter((target) => !fs.existsSync(target))).toEqual([]);
  });

  test.each([
    ["npm", ["npm"], "install", "exec --"],
    ["pnpm", tool("pnpm/bin/pnpm.cjs"), "add", "exec"],
    ["Yarn 1", tool("yarn/bin/yarn.js"), "add", "--silent run"],
    ["Yarn 4", yarn4, "add", "run"],
    ["Bun", [path.join(PACKAGE, "node_modules/.bin/bun")], "add", "run"],
  ])(
    "installs with %s, which then finds the command and the engine",
    (name, [command, ...start], add, execute) => {
      const cwd = fs.mkdtempSync(path.join(root, "app-"));
      const script =
        'console.log(require("treecheck").textBlocks({ type: "Text", props: {}, children: ["Hello"] }).join())';
      fs.writeFileSync(path.join(cwd, "hello.js"), script);
      fs.writeFileSync(path.join(cwd, "package.json"), JSON.stringify({ name: "app", license: "MIT" }));
      const env = { HOME: cwd, XDG_DATA_HOME: cwd, YARN_ENABLE_TELEMETRY: "0", YARN_ENABLE_IMMUTABLE_INSTALLS: "0" };
      const manager = (...args) => run(command, [...start, ...args], { cwd, env });
      expectExit(manager(add, "-D", tarball), 0);
      expect(manager(...execute.split(" "), "treecheck", "--version").stdout).toBe(`treecheck ${version}\n`);
      // Yarn 4 makes no node_modules, so Node needs its help to find a package.
      const hello = name === "Yarn 4" ? manager("node", "hello.js") : run(process.execPath, ["hello.js"], { cwd });
      expect(hello.output).toBe("Hello\n");
    },
    PACKING_TIMEOUT,
  );
});

describe.each([
  ["the command in the addon", {}],
  ["a binary of one's own", { TREECHECK_BIN: BINARY }],
])("the launcher, with %s,", (_, chosen) => {
  test("passes on standard input, and arguments as they are", () => {
    const file = `a "b" $c *.html`;
    write(file, "<p>From a file</p>");
    const result = run(LAUNCHER, ["text", "-", file], { input: "<p>From a pipe</p>", env: chosen });
    expectExit(result, 0);
    expect(result.stdout).toContain("From a pipe");
    expect(result.stdout).toContain("From a file");
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("stops the tests on %s, and dies by it", async (signal) => {
    const { launcher, tests, closed } = await startRun(chosen);
    launcher.kill(signal);
    // The tests share its output, which closes only once they have ended too.
    expect(await closed).toEqual([null, signal]);
    expect(tests).toBeGreaterThan(0);
  });
});

/** Starts a run whose test command names itself and its parent, and then waits. */
async function startRun(more) {
  const waits = "console.log(JSON.stringify([process.pid, process.ppid])); setTimeout(() => {}, 600_000)";
  const options = { cwd: project, env: { ...env, ...more } };
  const launcher = spawn(LAUNCHER, ["update", "--", process.execPath, "-e", waits], options);
  const closed = once(launcher, "close");
  const [tests, binary] = JSON.parse((await once(launcher.stdout, "data"))[0]);
  return { launcher, tests, binary, closed };
}

describe("the launcher", () => {
  test.each([
    ["SIGKILL", [null, "SIGKILL"]],
    ["SIGUSR1", [128 + os.constants.signals.SIGUSR1, null]],
  ])("tells of a binary that died by %s", async (signal, ending) => {
    const { tests, binary, closed } = await startRun({ TREECHECK_BIN: BINARY });
    process.kill(binary, signal);
    await new Promise((resolve) => setTimeout(resolve, 200));
    process.kill(tests, "SIGKILL");
    expect(await closed).toEqual(ending);
  });

  /** The environment of a Node that runs `script` before the launcher. */
  function pretending(script) {
    write("pretend.js", script);
    return { NODE_OPTIONS: "--require ./pretend.js" };
  }
  const on = (platform, arch) =>
    `Object.defineProperties(process, { platform: { value: "${platform}" }, arch: { value: "${arch}" } });`;

  test("on another platform, names those that it has, and takes a build of one's own", () => {
    const env = pretending(on("freebsd", "x64"));
    expectRefusal(run(LAUNCHER, ["--version"], { env }), `no build for freebsd-x64, only for ${HOST}\n`);
    for (const own of [{ TREECHECK_BIN: BINARY }, { TREECHECK_ADDON: ADDON }]) {
      expect(run(LAUNCHER, ["--version"], { env: { ...env, ...own } }).stdout).toContain(version);
    }
  });

  test("refuses a TREECHECK_BIN that it cannot use", () => {
    const using = (TREECHECK_BIN) => run(LAUNCHER, ["check"], { env: { TREECHECK_BIN } });
    expectRefusal(using("treecheck"), "must be an absolute path");
    expectRefusal(using(path.join(project, LAUNCHER)), "names the npm launcher");
    expectRefusal(using(path.join(root, "absent")), /cannot run .*ENOENT/);
    expectRefusal(using(path.join(root, "binary/below")), /cannot run .*ENOTDIR/);
  });
});

describe("the package", () => {
  test("finds its addon", () => {
    const script = 'require("treecheck").textBlocks({ type: "Text", props: {}, children: ["Hello"] }).join()';
    expect(run(process.execPath, ["--print", script]).stdout).toBe("Hello\n");
  });

  test("has the crate's version and licence", () => {
    expect(/^version = "(.*)"$/m.exec(inRepository("Cargo.toml"))[1]).toBe(version);
    expect(run(LAUNCHER, ["--version"]).stdout).toBe(`treecheck ${version}\n`);
    expect(read("node_modules/treecheck/LICENSE")).toBe(inRepository("LICENSE"));
  });

  test(
    "holds several platforms in one tarball, for any machine and with no scripts",
    () => {
      fs.mkdirSync(path.join(root, "stubs"));
      for (const file of ["binary", ...PLATFORMS.map(builtAddonOf)]) fs.writeFileSync(path.join(root, "stubs", file), "");
      const packed = pack("--out", "all", ...PLATFORMS.map(({ target }) => `${target}=stubs/binary`));
      expectExit(packed, 0);
      const tar = (flag, ...files) => execFileSync("tar", [flag, packed.stdout.trim(), ...files], { encoding: "utf8" });
      const names = "darwin-arm64 darwin-x64 linux-arm64-glibc linux-x64-glibc linux-x64-musl win32-x64";
      expect(tar("-tf").match(/(?<=native\/).*(?=\.node)/g).sort()).toEqual(names.split(" "));
      const { os, cpu, scripts, dependencies } = JSON.parse(tar("-xOf", "package/package.json"));
      expect([os, cpu, scripts, dependencies].filter(Boolean)).toEqual([]);
    },
    PACKING_TIMEOUT,
  );

  test.each([
    [["x86-dos=binary"], "x86-dos is not a known target"],
    [["absent"], "absent is not a file"],
    [["--all", "binary"], "--all builds its own addons"],
    [["binary", "binary"], "two binaries have one target"],
  ])("is not made from %j", (args, message) => {
    // The set-up has compiled the script.
    const script = ["pack/dist/pack/main.js", "--out", "refused", ...args];
    expectRefusal(run(process.execPath, script, { cwd: PACKAGE, env: { INIT_CWD: root } }), message);
    expect(fs.existsSync(path.join(root, "refused"))).toBe(false);
  });
});

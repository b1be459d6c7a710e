// A script for `treecheck init`, which runs it before and after its edit. It prints whether treecheck
// is on, and all else in the config as the runner itself resolves it.

import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { messageOf } from "../errors";
import { path } from "../host";

type Settings = Record<string, unknown>;
type Resolved = { is_on: boolean; settings: Settings[] };

const inProject = createRequire(path.resolve("package.json"));
const PACKAGE = path.resolve(__dirname, "../..");
const isOurs = (file: string) => path.resolve(file).startsWith(PACKAGE + path.sep);
/** They differ from run to run, name the config's own file, or repeat its projects. */
const UNSTEADY = { seed: 0, id: 0, sequence: 0, config: 0, projects: 0 };

function ofJest(command: string[], setupTests?: RegExp): Resolved {
  type Shown = { configs: { setupFilesAfterEnv: string[] }[]; globalConfig: { reporters?: [string, object][] } };
  const env = { ...process.env, CI: "true" };
  const output = execFileSync(process.execPath, [...command, "--showConfig"], { encoding: "utf8", env, stdio: "pipe" });
  const { configs, globalConfig } = JSON.parse(output.slice(output.search(/^\{\s+"configs"/m))) as Shown;
  const isSetup = (file: string) => setupTests?.test(file) ?? isOurs(file);
  const all = globalConfig.reporters ?? [["default", {}]];
  const names = all.map((one) => (typeof one === "string" ? [one, {}] : one) as [string, object]);
  const others = names.filter(([name]) => !path.isAbsolute(name) || !isOurs(name));
  // Ours stands in for Jest's default reporter, unless that is listed too.
  const isStandIn = others.length < names.length && !others.some(([name]) => name === "default");
  const reporters = [...others, ...(isStandIn ? [["default", {}]] : [])].map((one) => JSON.stringify(one)).sort();
  const projects = configs.map((config) => {
    const setupFilesAfterEnv = config.setupFilesAfterEnv.filter((file) => !isSetup(file));
    // Jest 27 keeps a project's id in `name`.
    return { ...config, ...UNSTEADY, name: 0, setupFilesAfterEnv };
  });
  return {
    is_on: others.length < names.length && configs.every((config) => config.setupFilesAfterEnv.some(isSetup)),
    settings: [{ ...globalConfig, ...UNSTEADY, reporters }, ...projects],
  };
}

async function ofVitest(config?: string): Promise<Resolved> {
  type Project = {
    serializedConfig: Settings;
    config: { setupFiles: string[]; include: string[] };
    vite: { config: { plugins: { name: string }[] } };
  };
  type Vitest = Project & { projects: Project[]; close(): Promise<void> };
  const entry = path.join(path.dirname(inProject.resolve("vitest/package.json")), "dist/node.js");
  const { createVitest } = (await import(pathToFileURL(entry).href)) as {
    createVitest(mode: string, options: object): Promise<Vitest>;
  };
  const vitest = await createVitest("test", { watch: false, config });
  const pluginsOf = ({ vite }: Project) => vite.config.plugins.map(({ name }) => name);
  const settings = [vitest, ...vitest.projects].map((project) => ({
    ...project.serializedConfig,
    ...UNSTEADY,
    include: project.config.include,
    setupFiles: project.config.setupFiles.filter((file) => !isOurs(file)),
    plugins: pluginsOf(project).filter((name) => name !== "treecheck"),
  }));
  await vitest.close();
  return { is_on: pluginsOf(vitest).includes("treecheck"), settings };
}

async function resolved([runner, config]: string[]): Promise<Resolved> {
  if (runner === "vitest") return ofVitest(config);
  const bin = (name: string) => path.join(path.dirname(inProject.resolve(`${name}/package.json`)), `bin/${name}.js`);
  if (runner === "jest") return ofJest([bin("jest"), ...(config ? ["--config", config] : [])]);
  const flags = (inProject("./package.json") as { scripts: { test: string } }).scripts.test.match(/--reporters=\S+/g);
  return ofJest([bin("react-scripts"), "test", ...(flags ?? [])], /setupTests\.\w+$/);
}

const EARLIEST: Record<string, string> = { jest: "27.0", vitest: "3.2", "react-scripts": "5.0" };

function whyUnsupported(runner: string): string | undefined {
  try {
    const { version } = inProject(`${runner}/package.json`) as { version: string };
    const isOld = version.localeCompare(EARLIEST[runner] ?? "", "en", { numeric: true }) < 0;
    return isOld ? `treecheck needs ${runner} ${EARLIEST[runner]} or later, and this is ${version}` : undefined;
  } catch {
    return `${runner} is not installed here, so no edit can be tested`;
  }
}

export function print(args: string[]): void {
  const end = (answer: object) => process.stdout.write(`\n${JSON.stringify(answer)}\n`, () => process.exit());
  const cause = (error: { stderr?: string }) =>
    (error.stderr || messageOf(error)).split("\n").find((line) => /[^\s:]\s*$/.test(line))?.trim();
  const unsupported = whyUnsupported(args[0] ?? "");
  if (unsupported) return void end({ error: unsupported });
  resolved(args).then(end, (error: { stderr?: string }) => end({ error: `the runner could not read its config: ${cause(error)}` }));
}

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { fail, PACKAGE, run, type Row } from "./harness";
import type { Order } from "./part";

const USAGE =
  "usage: npm run bench -- [runners] [matchers] [queries] [audit] [styled] [layout] [snap] [--scale 0.1] [--rounds 3] [--write]";
const REPOSITORY = path.dirname(PACKAGE);
const PEERS = ["jest", "@testing-library/dom", "jest-axe", "axe-core", "jsdom", "react", "react-native", "satori"];
const SECTIONS = {
  "In a test run": ["runners", "matchers"],
  "The engine alone": ["queries", "audit", "styled", "layout", "snap"],
};
const PARTS = Object.values(SECTIONS).flat();

function findBinary(): string {
  const { TREECHECK_BIN, CARGO_TARGET_DIR } = process.env;
  if (TREECHECK_BIN) return path.resolve(TREECHECK_BIN);
  execFileSync("cargo", ["build", "--release", "--workspace"], { cwd: REPOSITORY, stdio: "inherit" });
  return path.resolve(REPOSITORY, CARGO_TARGET_DIR ?? "target", "release/treecheck");
}

function table(rows: Row[]): string {
  const lines = rows.map(({ what, measured, figure, bar }) => [
    what,
    measured,
    figure,
    bar?.text ?? "",
    bar ? (bar.isMet ? "yes" : "**no**") : "",
  ]);
  const head = ["what", "measured", "figure", "bar", "met"];
  return [head, head.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function conditions(binary: string, scale: number, rounds: number): string {
  const version = (name: string) =>
    JSON.parse(fs.readFileSync(path.join(PACKAGE, "node_modules", name, "package.json"), "utf8")).version;
  const memory = Math.round(os.totalmem() / 2 ** 30);
  const peers = PEERS.map((name) => `${name} ${version(name)}`).join(", ");
  return [
    `- Hardware: ${os.cpus()[0]?.model.trim()}, ${os.availableParallelism()} cores, ${memory} GiB, ${os.type()} ${os.arch()}.`,
    `- Versions: ${run(PACKAGE, binary, ["--version"]).stdout.trim()}, Node ${process.versions.node}, ${peers}.`,
    `- Scale ${scale}, best of ${rounds}.`,
  ].join("\n");
}

function writeFigures(figures: string) {
  const file = path.join(REPOSITORY, "docs/design/benchmarks.md");
  const place = /^<!-- figures -->$.*^<!-- \/figures -->$/ms;
  const page = fs.readFileSync(file, "utf8");
  if (!place.test(page)) throw new Error(`${file} has no place marked for the figures`);
  fs.writeFileSync(
    file,
    page.replace(place, () => `<!-- figures -->\n${figures}\n<!-- /figures -->`),
  );
}

/** The rows of one part, or none if it failed and has said why. */
function measure(order: Omit<Order, "folder" | "output">): Row[] | undefined {
  console.error(`measuring ${order.name}`);
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "treecheck-bench-")));
  try {
    const output = path.join(folder, "rows.json");
    const args = ["--expose-gc", path.join(__dirname, "part.js"), JSON.stringify({ ...order, folder, output })];
    const { error, status } = spawnSync(process.execPath, args, { stdio: "inherit" });
    if (error) throw error;
    return status === 0 ? JSON.parse(fs.readFileSync(output, "utf8")) : undefined;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      scale: { type: "string", default: "1" },
      rounds: { type: "string", default: "3" },
      write: { type: "boolean" },
    },
  });
  const [scale, rounds] = [Number(values.scale), Number(values.rounds)];
  if (!(scale > 0 && rounds >= 1) || positionals.some((name) => !PARTS.includes(name))) throw new Error(USAGE);

  const binary = findBinary();
  const footer = conditions(binary, scale, rounds);
  const names = PARTS.filter((name) => positionals.length === 0 || positionals.includes(name));
  const parts = names.map((name) => measure({ name, binary, rounds, scale }));
  if (parts.includes(undefined)) process.exitCode = 1;
  const sections = Object.entries(SECTIONS).flatMap(([title, own]) => {
    const rows = own.flatMap((name) => parts[names.indexOf(name)] ?? []);
    return rows.length > 0 ? [`### ${title}`, table(rows)] : [];
  });

  const figures = [...sections, footer].join("\n\n");
  console.log(figures);
  if (values.write && !process.exitCode) writeFigures(figures);
}

main().catch(fail);

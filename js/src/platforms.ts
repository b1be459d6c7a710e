// The platforms that the package is built for, shared by the package and the pack script.

/** A machine in npm's words. Only Linux has a `libc`. */
export interface Machine {
  os: string;
  cpu: string;
  libc?: "glibc" | "musl";
}

export interface Platform extends Machine {
  /** Rust's name for it. */
  target: string;
}

/** Those of `pack --all`. */
export const PLATFORMS: readonly Platform[] = [
  { os: "linux", cpu: "x64", libc: "glibc", target: "x86_64-unknown-linux-gnu" },
  { os: "linux", cpu: "x64", libc: "musl", target: "x86_64-unknown-linux-musl" },
  { os: "linux", cpu: "arm64", libc: "glibc", target: "aarch64-unknown-linux-gnu" },
  { os: "darwin", cpu: "x64", target: "x86_64-apple-darwin" },
  { os: "darwin", cpu: "arm64", target: "aarch64-apple-darwin" },
  { os: "win32", cpu: "x64", target: "x86_64-pc-windows-gnu" },
];

/** The folder of the package that has the addons. Each holds both the engine and the command. */
export const ADDONS = "native";

export function nameOf({ os, cpu, libc }: Machine): string {
  return [os, cpu, libc].filter(Boolean).join("-");
}

/** The machine that one of Rust's targets is for. */
export function machineOf(target: string): Machine | undefined {
  const cpu = { x86_64: "x64", aarch64: "arm64" }[target.split("-")[0] ?? ""];
  if (!cpu) return undefined;
  if (/-linux-(gnu|musl)$/.test(target)) return { os: "linux", cpu, libc: target.endsWith("musl") ? "musl" : "glibc" };
  if (target.endsWith("-apple-darwin")) return { os: "darwin", cpu };
  return target.includes("-windows-") ? { os: "win32", cpu } : undefined;
}

/** What Cargo calls the addon, which it builds beside the binary. */
export function builtAddonOf({ os }: Machine): string {
  return os === "win32" ? "treecheck_addon.dll" : `libtreecheck_addon.${os === "darwin" ? "dylib" : "so"}`;
}

/** `read` gives a file's text. */
export function thisMachine(read: (file: string) => string): Machine {
  const { platform: os, arch: cpu } = process;
  if (os !== "linux") return { os, cpu };
  try {
    return { os, cpu, libc: /\/(ld-musl|libc\.musl|[\w-]*musl\/libc\.so)/.test(read("/proc/self/maps")) ? "musl" : "glibc" };
  } catch {
    // Node's report says it too, but takes longer than loading the addon does.
    const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
    return { os, cpu, libc: header.glibcVersionRuntime ? "glibc" : "musl" };
  }
}

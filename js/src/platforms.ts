// The platforms that have a prebuilt binary, shared by the launcher and the pack script.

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

export const PLATFORMS: readonly Platform[] = [
  { os: "linux", cpu: "x64", libc: "glibc", target: "x86_64-unknown-linux-gnu" },
  { os: "linux", cpu: "x64", libc: "musl", target: "x86_64-unknown-linux-musl" },
  { os: "linux", cpu: "arm64", libc: "glibc", target: "aarch64-unknown-linux-gnu" },
  { os: "linux", cpu: "arm64", libc: "musl", target: "aarch64-unknown-linux-musl" },
  { os: "darwin", cpu: "x64", target: "x86_64-apple-darwin" },
  { os: "darwin", cpu: "arm64", target: "aarch64-apple-darwin" },
  { os: "win32", cpu: "x64", target: "x86_64-pc-windows-msvc" },
  { os: "win32", cpu: "arm64", target: "aarch64-pc-windows-msvc" },
];

export function nameOf({ os, cpu, libc }: Machine): string {
  return [os, cpu, libc].filter(Boolean).join("-");
}

export function packageOf(platform: Platform): string {
  return `@treecheck/${nameOf(platform)}`;
}

/** Where the binary is in its package. */
export function binaryOf({ os }: Machine): string {
  return os === "win32" ? "bin/treecheck.exe" : "bin/treecheck";
}

/** Where the addon is in its package. */
export const ADDON = "treecheck.node";

/** The folder of the main package that has the binary and the addon, if it was packed for one machine. */
export const OWN_BUILD = "native";

/** What Cargo calls the addon, which it builds beside the binary. */
export function builtAddonOf({ os }: Machine): string {
  return os === "win32" ? "treecheck_addon.dll" : `libtreecheck_addon.${os === "darwin" ? "dylib" : "so"}`;
}

export function platformOf(machine: Machine): Platform | undefined {
  return PLATFORMS.find((platform) => nameOf(platform) === nameOf(machine));
}

export function thisMachine(): Machine {
  const { platform: os, arch: cpu } = process;
  if (os !== "linux") return { os, cpu };

  // Otherwise the report looks up a host name for each open socket.
  Object.assign(process.report, { excludeNetwork: true });
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return { os, cpu, libc: header.glibcVersionRuntime ? "glibc" : "musl" };
}

// Node's own modules and process, as they were before the test mocked anything.

import { isObject, peek } from "./probe";

/** Jest hands every CommonJS module its own `jest` object. */
declare const jest: { requireActual(id: string): unknown } | undefined;

/** jest-circus keeps its state under a symbol that is not in the global registry. */
export function circusState(): unknown {
  return Object.getOwnPropertySymbols(globalThis)
    .filter((symbol) => symbol.description === "JEST_STATE_SYMBOL")
    .map((symbol) => peek(globalThis, symbol))
    .find(isObject);
}

/** Inside Jest, `process` is a copy that tests are free to change. */
export function realProcess(): NodeJS.Process {
  return (peek(circusState(), "parentProcess") as NodeJS.Process | undefined) ?? process;
}

function builtin<T>(id: string): T {
  const actual =
    typeof jest !== "undefined" && typeof jest.requireActual === "function"
      ? jest.requireActual(id)
      : // eslint-disable-next-line @typescript-eslint/no-require-imports
        (realProcess().getBuiltinModule?.(id) ?? require(id));
  // Copied, so that a later spy on the module does not reach us. Getters are left alone,
  // because some of them print deprecation warnings.
  return Object.defineProperties({}, Object.getOwnPropertyDescriptors(actual)) as T;
}

export const fs = builtin<typeof import("node:fs")>("fs");
export const os = builtin<typeof import("node:os")>("os");
export const path = builtin<typeof import("node:path")>("path");
export const { types } = builtin<typeof import("node:util")>("util");
export const { isMainThread } = builtin<typeof import("node:worker_threads")>("worker_threads");
export const { execFileSync } = builtin<typeof import("node:child_process")>("child_process");
const { createHash, randomBytes } = builtin<typeof import("node:crypto")>("crypto");

export const startFolder = realProcess().cwd();
const startEnv = { ...realProcess().env };

/** A test that clears `process.env` must not send its captures somewhere else. */
export function env(name: string): string | undefined {
  return (process.env[name] ?? startEnv[name]) || undefined;
}

export function hash(text: string, length: number): string {
  return createHash("sha256").update(text).digest("hex").slice(0, length);
}

export function randomId(): string {
  return randomBytes(6).toString("hex");
}

/**
 * Node's `writeFileSync` and `readFileSync` call back into the public module for some
 * arguments, where a spy would catch them. Descriptors avoid that.
 */
export function writeNewFile(file: string, text: string): void {
  const bytes = Buffer.from(text, "utf8");
  const descriptor = fs.openSync(file, "wx");
  try {
    for (let done = 0; done < bytes.length;) done += fs.writeSync(descriptor, bytes, done);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte order mark. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const utf16 = (bigEndian || littleEndian) && bytes.length % 2 === 0;
  if (utf16 && bigEndian) bytes.swap16();
  return bytes.toString(utf16 ? "utf16le" : "utf8").replace(/^\uFEFF/, "");
}

export function readBytes(file: string): Buffer {
  const descriptor = fs.openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    for (;;) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      const length = fs.readSync(descriptor, chunk, 0, chunk.length, null);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

// The Node side of Vitest's browser mode: one command, which gives the page its script and the engine.

import { auditOf, contentOf, textOf } from "../matchers/judge";
import { entryName, judge, vet } from "../runners/mismatch";
import type { Failed, Written } from "../runners/state";
import { bundle } from "./bundle";

type Place = { snap: string; key?: string; tree: string };
export type Request =
  | { job: "script" }
  | { job: "judge"; failed: Failed; tree?: string }
  | { job: "vet"; written: Written; tree?: string }
  | (Place & { job: "snapshot"; options: string })
  | (Place & { job: "check" | "audit"; check: string; isNot?: boolean });
export type Verdict = { pass: boolean; message: string };

export function command(_context: unknown, request: Request): string | Failed | Verdict | null {
  if (request.job === "script") return bundle("browser/vitest-page");
  if (request.job === "judge") return judge(request.failed, request.tree) ?? null;
  if (request.job === "vet") return vet(request.written, request.tree);
  const name = entryName(request.snap, request.key);
  if (request.job === "snapshot") return textOf(name, request.tree, request.options);
  const { pass, message } =
    request.job === "check" ? contentOf(name, request.tree, request.check, request.isNot) : auditOf(name, request.tree);
  return { pass, message: message() };
}

// The setup file of Vitest's browser mode. A page cannot import CommonJS, so it asks for one script.

import * as vitest from "vitest";
import { commands } from "vitest/browser";
import type { Vitest } from "../runners/vitest-setup.js";
import type { Request } from "./vitest-command.js";
import type * as Page from "./vitest-page.js";

const { treecheck } = commands as unknown as { treecheck<T>(request: Request): Promise<T> };
const page = new Function(`return ${await treecheck<string>({ job: "script" })}`)() as typeof Page;
page.setUpPage(vitest as unknown as Vitest, treecheck);

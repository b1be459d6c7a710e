// Jest runs this file in jsdom, with a stylesheet loaded.

import { expect, test } from "@jest/globals";
import { cleanup, render, within } from "@testing-library/react";
import type {} from "../src/setup";
import { timeCalls } from "./calls";
import { range } from "./harness";
import { Shop } from "./shop";

// eslint-disable-next-line @typescript-eslint/no-require-imports
const { axe } = require("jest-axe") as { axe(view: Element): Promise<{ violations: unknown[] }> };

const USED =
  ".shop { color: #111; background: #fff } .card { display: flex; padding: 8px } .card .price { font-weight: 700 } .actions > button { margin: 4px }";
const UNUSED = range(500).map((n) => `.other-${n} > .part:hover { margin: ${n}px; color: #${100 + n} }`);
document.head.innerHTML = `<style>${USED}\n${UNUSED.join("\n")}</style>`;

const QUERIES = [
  { role: "button", name: "Add Tool 3" },
  { role: "link", name: "Hammers" },
  { role: "heading", name: "Sign in" },
  { role: "textbox", name: "Email" },
  { role: "checkbox", name: "In stock" },
];

function fresh(seed: number): HTMLElement {
  cleanup();
  return render(<Shop products={5 + (seed % 6)} />).container;
}

test("snapshots", () =>
  timeCalls("dom", 100, fresh, {
    ours: (view) => expect(view).toMatchTree(),
    theirs: (view) => expect(view).toMatchSnapshot(),
  }));

test("queries", () =>
  timeCalls("content", 20, fresh, {
    ours: (view) => expect(view).toHaveContent({ has: QUERIES }),
    theirs: (view) => QUERIES.forEach(({ role, name }) => within(view).getByRole(role, { name })),
  }));

test("audits", () =>
  timeCalls("audit", 20, fresh, {
    ours: (view) => expect(view).toPassAudit(),
    theirs: async (view) => expect((await axe(view)).violations).toEqual([]),
  }));

import "./browser";
import { within, type ByRoleOptions } from "@testing-library/dom";
import fs from "node:fs";
import path from "node:path";
import { specOf } from "../test/support/spec";
import { race, results, run, slowDown, speedUp, whole, type Bench, type Row } from "./harness";
import { askPeer, capturePage, pages, withPage } from "./pages";
import { PERIOD, Shop } from "./shop";

interface Query {
  selector: object;
  ask(container: HTMLElement): HTMLElement[];
}

const byRole = (role: string, options: ByRoleOptions = {}): Query => ({
  selector: { role, ...options },
  ask: (container) => within(container).queryAllByRole(role, options),
});

const BY = {
  text: "queryAllByText",
  label: "queryAllByLabelText",
  test_id: "queryAllByTestId",
  placeholder: "queryAllByPlaceholderText",
  alt: "queryAllByAltText",
  value: "queryAllByDisplayValue",
} as const;

// These queries of Testing Library's find hidden elements too.
const by = (key: keyof typeof BY, text: string): Query => ({
  selector: { [key]: text, include_hidden: true },
  ask: (container) => within(container)[BY[key]](text),
});

const MIX = [
  byRole("button", { name: "Sign in" }),
  byRole("button", { name: "Add Tool 3" }),
  byRole("link", { name: "Hammers" }),
  byRole("heading", { name: "Sign in" }),
  byRole("textbox", { name: "Email" }),
  byRole("checkbox", { checked: true }),
  byRole("heading", { level: 3 }),
  byRole("listitem"),
  byRole("alert"),
  by("text", "Sold out"),
  by("text", "Tool 2"),
  by("text", "Next day"),
  by("text", "Wrong password"),
  by("label", "Password"),
  by("label", "Quantity of Tool 1"),
  by("test_id", "product"),
  by("test_id", "sign-in-form"),
  by("placeholder", "Search the shop"),
  by("alt", "Photo of Tool 4"),
  by("value", "Newest"),
];

const countMatches = (container: HTMLElement) => MIX.map(({ ask }) => ask(container).length);

/** Writes a spec that passes only if each query finds that many nodes in each tree. */
function expectCounts(folder: string, counts: number[][], nameOf: (index: number) => string) {
  const checks = counts.map((ofTree, index) => ({
    trees: nameOf(index),
    has: MIX.map(({ selector }, query) => ({ ...selector, count: ofTree[query] })),
  }));
  fs.writeFileSync(path.join(folder, "treecheck.toml"), specOf(checks));
}

async function againstPeer(bench: Bench): Promise<Row> {
  const folder = path.join(bench.folder, "pages");
  const all = pages(bench, false);
  const nameOf = (index: number) => `page-${index}`;
  let elements = 0;
  for (const [index, page] of all.entries()) elements += await capturePage(folder, nameOf(index), page);

  const { peer, treecheck } = await race(bench, {
    async peer() {
      const { answers, ms } = await askPeer(all, countMatches);
      expectCounts(folder, answers, nameOf);
      return ms;
    },
    treecheck: () => run(folder, bench.binary, ["content"]).ms,
  });
  results(bench, folder, ["content"], all.length);
  const what = `${whole(all.length * MIX.length)} queries, ${all.length} pages, ${whole(elements)} elements`;
  return speedUp(`\`content\` against DOM Testing Library: ${what}`, treecheck, peer, 50);
}

async function growth(bench: Bench): Promise<Row[]> {
  // Testing Library would take minutes on the largest page, but its counts are linear in the products.
  const one = await withPage(<Shop products={PERIOD} />, countMatches);
  const two = await withPage(<Shop products={2 * PERIOD} />, countMatches);

  async function shop(size: number) {
    const periods = bench.scaled(2) * size;
    const [folder, name] = [path.join(bench.folder, `size-${size}`), `shop-${size}`];
    const elements = await capturePage(folder, name, <Shop products={periods * PERIOD} />);
    expectCounts(folder, [one.map((count, query) => count + (periods - 1) * ((two[query] ?? 0) - count))], () => name);
    return { elements, time: () => run(folder, bench.binary, ["content"]).ms };
  }
  const shops = { small: await shop(1), medium: await shop(10), large: await shop(100) };
  const ms = await race(
    { ...bench, rounds: bench.rounds * 5 },
    { small: shops.small.time, medium: shops.medium.time, large: shops.large.time },
  );

  return (
    [
      ["small", "medium"],
      ["medium", "large"],
    ] as const
  ).map(([from, to]) => {
    const what = `${MIX.length} queries on ${whole(shops[to].elements)} elements against ${whole(shops[from].elements)}`;
    return slowDown(what, ms[to], ms[from], shops[to].elements / shops[from].elements);
  });
}

export async function measure(bench: Bench): Promise<Row[]> {
  return [await againstPeer(bench), ...(await growth(bench))];
}

import "./browser";
import axe from "axe-core";
import { race, results, run, speedUp, whole, type Bench, type Row } from "./harness";
import { askPeer, capturePage, pages } from "./pages";

const RULES = [
  "aria-allowed-attr",
  "aria-command-name",
  "aria-dialog-name",
  "aria-input-field-name",
  "aria-progressbar-name",
  "aria-required-attr",
  "aria-required-children",
  "aria-required-parent",
  "aria-roles",
  "aria-toggle-field-name",
  "aria-valid-attr",
  "aria-valid-attr-value",
  "autocomplete-valid",
  "button-name",
  "definition-list",
  "dlitem",
  "empty-heading",
  "empty-table-header",
  "frame-title",
  "heading-order",
  "image-alt",
  "input-button-name",
  "input-image-alt",
  "label",
  "link-name",
  "list",
  "listitem",
  "nested-interactive",
  "role-img-alt",
  "select-name",
  "svg-img-alt",
  "tabindex",
];

/** The rule of each violating node. */
async function axeViolations(container: HTMLElement): Promise<string[]> {
  const { violations } = await axe.run(container, { runOnly: RULES, resultTypes: ["violations"], preload: false });
  return violations.flatMap(({ id, nodes }) => nodes.map(() => id));
}

export async function measure(bench: Bench): Promise<Row[]> {
  const all = pages(bench, true);
  const nameOf = (index: number) => `audited-${index}`;
  let elements = 0;
  for (const [index, page] of all.entries()) elements += await capturePage(bench.folder, nameOf(index), page);

  const args = ["audit", ...RULES.flatMap((rule) => ["--rule", rule])];
  const ours = results(bench, bench.folder, args, all.length, 1);
  let violations = 0;
  const { peer, treecheck } = await race(bench, {
    async peer() {
      const { answers, ms } = await askPeer(all, axeViolations);
      for (const [index, theirs] of answers.entries()) {
        const found = ours.find(({ tree }) => tree === nameOf(index))?.violations ?? [];
        const [left, right] = [found.map(({ rule }) => rule), theirs].map((rules) => rules.sort().join(" "));
        if (left !== right)
          throw new Error(`on page ${index}, treecheck found\n  ${left}\nand axe-core found\n  ${right}`);
      }
      violations = answers.flat().length;
      return ms;
    },
    treecheck: () => run(bench.folder, bench.binary, args, { code: 1 }).ms,
  });
  const what = `${RULES.length} rules, ${all.length} pages, ${whole(elements)} elements, ${violations} violations`;
  return [speedUp(`\`audit\` against axe-core: ${what}`, treecheck, peer, 100)];
}

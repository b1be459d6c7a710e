// Runs in the page.

import { Budget } from "../budget";
import { readDom } from "../dom";
import { fail } from "../errors";
import { view } from "../wire";
import { computedCss, fullCss } from "./computed";

export function captureElement(element: Element, use: "snapshot" | "check"): string {
  if (!element.isConnected) fail("this element is no longer on the page. Query for it again.");
  const { roots } = readDom([element], new Budget(), { computed: use === "snapshot" ? computedCss : fullCss });
  return JSON.stringify({ ...view("dom", roots), $treecheck: 2 });
}

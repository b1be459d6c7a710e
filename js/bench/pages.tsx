import "./browser";
import path from "node:path";
import type { ReactElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { capture } from "treecheck";
import { WebSignIn } from "../example/app/WebSignIn";
import { range, type Bench } from "./harness";
import { Shop } from "./shop";

/** The example app's sign-in page, then shops of 5 to 40 products. */
export function pages(bench: Bench, hasFaults: boolean): ReactElement[] {
  const shops = range(bench.scaled(24)).map((index) => (
    <Shop products={5 + ((index * 5) % 40)} hasFaults={hasFaults} />
  ));
  return [<WebSignIn signIn={() => Promise.resolve()} />, ...shops];
}

/** Renders a page afresh, for as long as `use` takes. */
export async function withPage<T>(page: ReactElement, use: (container: HTMLElement) => T | Promise<T>): Promise<T> {
  const container = document.body.appendChild(document.createElement("div"));
  const root = createRoot(container);
  flushSync(() => root.render(page));
  try {
    return await use(container);
  } finally {
    root.unmount();
    container.remove();
  }
}

/** Captures a page into `folder`'s trees, and gives the number of its elements. */
export function capturePage(folder: string, name: string, page: ReactElement): Promise<number> {
  process.env.TREECHECK_TREES = path.join(folder, "fixtures");
  return withPage(page, (container) => {
    capture(name, container);
    return container.querySelectorAll("*").length;
  });
}

/** Has a peer answer for each page, and times only that. */
export async function askPeer<T>(all: ReactElement[], ask: (container: HTMLElement) => T | Promise<T>) {
  const answers: T[] = [];
  let ms = 0;
  for (const page of all) {
    await withPage(page, async (container) => {
      const start = performance.now();
      answers.push(await ask(container));
      ms += performance.now() - start;
    });
  }
  return { answers, ms };
}

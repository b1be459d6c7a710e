// Puts the manual into the package, so that it can be read where the package is installed.

import * as fs from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

/** `source` is the package's folder in the repository. */
export function copyDocs(source: string, target: string): void {
  const docs = resolve(source, "../docs");
  const names = fs.readdirSync(docs, { recursive: true, encoding: "utf8" });
  const shipped = names.filter((name) => /\.(md|json)$/.test(name) && !name.startsWith("design"));
  const places = new Map(shipped.map((name) => [join(docs, name), join(target, "docs", name)]));
  places.set(join(source, "README.md"), join(target, "README.md"));
  for (const [from, to] of places) {
    // A link to anything else in the repository keeps only its words.
    const relink = (_: string, words: string, link: string, anchor = "") => {
      const place = places.get(resolve(dirname(from), link));
      return place ? `[${words}](${relative(dirname(to), place).replaceAll(sep, "/")}${anchor})` : words;
    };
    const text = fs.readFileSync(from, "utf8");
    fs.mkdirSync(dirname(to), { recursive: true });
    fs.writeFileSync(to, from.endsWith(".md") ? text.replace(LINK, relink) : text);
  }
}

const LINK = /\[([^\]\n]+)\]\((?!\w+:)([^)#\s]+)(#[^)]*)?\)/g;

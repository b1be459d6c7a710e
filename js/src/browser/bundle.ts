// Makes one script of a module and those that it requires, for a page that has no `require`.

import { path, readText } from "../host";

const DIST = path.dirname(__dirname);
const bundles = new Map<string, string>();

/** An expression whose value is the module's exports. `entry` is its path in `dist`. */
export function bundle(entry: string): string {
  const known = bundles.get(entry);
  if (known) return known;
  const sources = new Map<string, string>();
  function add(id: string): string {
    if (!sources.has(id)) {
      sources.set(id, "");
      const required = (_: string, name: string) => `require("${add(path.posix.join(path.posix.dirname(id), name))}")`;
      sources.set(id, readText(path.join(DIST, `${id}.js`)).replace(/require\("(\.[^"]*)"\)/g, required));
    }
    return id;
  }
  add(entry);
  const modules = [...sources].map(([id, source]) => `"${id}"(exports, require) {\n${source}\n}`);
  const script = `((modules, loaded = {}) => (function require(id) {
    if (!loaded[id]) modules[id](loaded[id] = {}, require);
    return loaded[id];
  })("${entry}"))({${modules.join(",")}})`;
  bundles.set(entry, script);
  return script;
}

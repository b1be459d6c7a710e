const fs = require("node:fs");
const path = require("node:path");
const { treecheck } = require("./command.js");
const { inline, specOf } = require("./spec.js");

const CANNOT_TELL = "cannot tell";

/** Runs the checks on one tree file, and gives their results in the same order. */
function check(file, checks) {
  const folder = path.dirname(file);
  const named = checks.map((keys, index) => ({ name: String(index), ...keys }));
  fs.writeFileSync(path.join(folder, "spec.toml"), specOf(named));
  const { output, results } = treecheck(folder, "content", "--spec", "spec.toml", "--trees", file);
  if (results.length !== checks.length) throw new Error(`treecheck could not check:\n${output}`);
  return results.sort((a, b) => a.check - b.check);
}

/** Whether the node with the test id `target` handles the event: true, false or `CANNOT_TELL`. */
function handles(file, event) {
  const target = { test_id: "target", include_hidden: true };
  const selector = { ...target, handles: event };
  const results = check(file, [{ has: [{ ...target, count: 1 }] }, { has: [selector] }, { has_not: [selector] }]);
  const [isThere, has, hasNot] = results.map(({ status }) => status === "passed");
  if (isThere && has !== hasNot) return has;
  if (isThere && results.slice(1).every(({ failures }) => failures?.[0].message.startsWith(CANNOT_TELL))) {
    return CANNOT_TELL;
  }
  throw new Error(`no consistent answer:\n${JSON.stringify(results, null, 2)}`);
}

/**
 * The queries to which treecheck gives another answer than a peer did, with what it says of each.
 * A query is `{ selector, found }`, where `found` has selector keys that identify each match.
 */
function disagreements(file, queries) {
  // Only a selector with a count finds what Testing Library does in a closed `details`.
  const each = (selector) => (keys) => ({ ...selector, ...keys, count: { min: 1 } });
  const checks = queries.map(({ selector, found }) =>
    found.length === 0
      ? { has_not: [selector] }
      : { has: [{ ...selector, count: found.length }, ...found.map(each(selector))] },
  );
  return check(file, checks).flatMap(({ status, failures }, index) => {
    const { selector, found } = queries[index];
    return status === "passed" ? [] : [`${inline(selector)}: the peer found ${found.length}; ${failures[0].message}`];
  });
}

/** How many nodes treecheck finds. */
function count(file, selector) {
  return treecheck(path.dirname(file), "query", file, "--select", inline(selector)).results[0].matches.length;
}

/** The distinct strings that are not blank, with their whitespace collapsed. */
function phrases(strings) {
  const collapsed = strings.filter((text) => typeof text === "string").map((text) => text.replace(/\s+/g, " ").trim());
  return [...new Set(collapsed)].filter(Boolean);
}

module.exports = { CANNOT_TELL, count, disagreements, handles, phrases };

/**
 * A spec file that holds these checks.
 * @param {object[]} checks
 */
function specOf(checks) {
  return checks.map((check) => ["[[check]]", ...pairs(check), ""].join("\n")).join("\n");
}

/** @param {object} table */
const pairs = (table) => Object.entries(table).map(([key, value]) => `${key} = ${inline(value)}`);

/**
 * @param {unknown} value
 * @returns {string}
 */
function inline(value) {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value === "object" && value !== null) return `{ ${pairs(value).join(", ")} }`;
  return JSON.stringify(value);
}

module.exports = { inline, specOf };

// The types of the matchers' arguments are made from the config's schema. UPDATE_DOCS=1 rewrites them.

const fs = require("node:fs");
const path = require("node:path");
const { definitions } = require("../../../docs/treecheck.schema.json");

const FILE = path.join(__dirname, "../../src/matchers/keys.ts");
const TAKES_REGEX = ["Pattern", "Redaction"];

function typeOf(schema, used) {
  const choices = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  if (choices) return [...new Set(choices.flatMap((choice) => typeOf(choice, used)))];
  if (schema.$ref) {
    const name = path.posix.basename(schema.$ref);
    used.add(name);
    return [name];
  }
  if (schema.const ?? schema.enum) return [schema.const ?? schema.enum].flat().map((value) => JSON.stringify(value));
  const inner = (part) => (typeof part === "object" ? typeOf(part, used).join(" | ") : "unknown");
  const field = ([key, value]) => {
    const type = key === "regex" ? "string | RegExp" : inner(value);
    const comment = value.description ? `  /** ${value.description.replaceAll("\n", " ")} */\n` : "";
    return `${comment}  ${key}${schema.required?.includes(key) ? "" : "?"}: ${type};\n`;
  };
  return [schema.type ?? "unknown"].flat().map((type) => {
    if (type === "array") return `ReadonlyArray<${inner(schema.items)}>`;
    if (type !== "object") return type === "integer" ? "number" : type;
    if (!schema.properties) return `{ [key: string]: ${inner(schema.additionalProperties)} }`;
    return `{\n${Object.entries(schema.properties).map(field).join("")}}`;
  });
}

test("the matchers' types have the keys of the schema", () => {
  const used = new Set(["Check", "Snapshot"]);
  let text = "// Made from docs/treecheck.schema.json by test/node/keys.test.js. Do not edit it.\n";
  for (const name of used) {
    const choices = [...(TAKES_REGEX.includes(name) ? ["RegExp"] : []), ...typeOf(definitions[name], used)];
    text += `\nexport type ${name} = ${choices.join(" | ")};\n`;
  }
  if (process.env.UPDATE_DOCS) fs.writeFileSync(FILE, text);
  expect(fs.readFileSync(FILE, "utf8")).toBe(text);
});

// Reads and parses every JSON file below a folder, and prints how many there were.

import fs from "node:fs";
import path from "node:path";

const root = process.argv[2] ?? ".";
let parsed = 0;
for (const folder of fs.readdirSync(root)) {
  for (const file of fs.readdirSync(path.join(root, folder))) {
    JSON.parse(fs.readFileSync(path.join(root, folder, file), "utf8"));
    parsed += 1;
  }
}
console.log(parsed);

const fs = require("node:fs");
const path = require("node:path");

/** The code blocks of a guide whose first line is a comment with a file's name. */
function filesOf(guide) {
  const page = fs.readFileSync(path.join(__dirname, "../../../docs/guides", `${guide}.md`), "utf8");
  return Object.fromEntries(
    [...page.matchAll(/```jsx?\n\/\/ (\S+)\n(.*?)```/gs)].map(([, name, code]) => [name, code]),
  );
}

module.exports = { filesOf };

// Reads one setting from TOML. The command line tool checks the rest of the file.

const TOKEN = new RegExp(
  [/#[^\n]*/, /"""(?:\\[^]|[^\\])*?"{3,5}/, /'''[^]*?'{3,5}/, /"(?:\\.|[^"\\\n])*"/, /'[^'\n]*'/, /[\w-]+/, /[^ \t]/]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

const ESCAPES: Record<string, string> = { b: "\b", t: "\t", n: "\n", f: "\f", r: "\r" };

/**
 * The top-level `key` if it is a string, or its first item if it is a list.
 * `undefined` if the key is absent, and `null` if it holds anything else.
 */
export function firstString(toml: string, key: string): string | null | undefined {
  const all = toml.replaceAll("\r\n", "\n").match(TOKEN) ?? [];
  const tokens = all.filter((token) => !token.startsWith("#"));
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (depth === 0 && (index === 0 || tokens[index - 1] === "\n")) {
      // After the first table header, no key is top-level.
      if (token === "[") return undefined;
      if ((unquote(token) ?? token) === key && tokens[index + 1] === "=") {
        const [value, ...rest] = tokens.slice(index + 2);
        return unquote(value === "[" ? rest.find((item) => item !== "\n") : value);
      }
    }
    if (token === "[" || token === "{") depth++;
    if (token === "]" || token === "}") depth--;
  }
  return undefined;
}

function unquote(token = ""): string | null {
  const match = /^("""|''')\n?([^]*)\1$/.exec(token) ?? /^(["'])(.*)\1$/.exec(token);
  if (!match) return null;
  const body = match[2] ?? "";
  if (token.startsWith("'")) return body;
  return body.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|\s+|.)/g, (_, escape: string) => {
    if (/^\s/.test(escape)) return "";
    if (escape.length > 1) return String.fromCodePoint(parseInt(escape.slice(1), 16));
    return ESCAPES[escape] ?? escape;
  });
}

import { fail } from "./errors";
import { hash, path } from "./host";
import type { Project } from "./project";
import type { RunningTest } from "./runner";
import { hasTwin, stemOf } from "./twins";
import { capturedBy, targetPath } from "./write";

const DEVICE = /^(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)/i;
/** File systems allow 255 bytes; the rest is room for extensions and temporary names. */
const MAX_SEGMENT_BYTES = 200;
/** Windows allows 260 characters for a whole path, so generated names stay well below that. */
const MAX_TITLE = 60;
const MAX_GENERATED = 140;

export function checkName(name: unknown): string {
  if (typeof name !== "string") fail("the name comes first, and is a string: capture(name, subject).");
  const problem = name.split("/").map(segmentProblem).find(Boolean);
  if (problem) {
    fail(`the name ${JSON.stringify(name)} ${problem}. Use a name like "login/error".`);
  }
  return name.normalize("NFC");
}

function segmentProblem(segment: string): string | undefined {
  if (segment === "") return "is empty, or has a / at an end or twice in a row";
  if (segment === "..") return "would leave the trees folder";
  if (segment.startsWith(".")) return "has a part that starts with a dot, which would hide it";
  if (segment.includes("::")) return 'contains "::", which marks an entry of a snapshot file';
  const banned = /[<>:"\\|?*\p{Cc}\p{Cs}]/u.exec(segment);
  if (banned) return `contains ${JSON.stringify(banned[0])}, which not every file system allows`;
  if (/[. ]$/.test(segment)) return "has a part that ends in a dot or a space, which Windows drops";
  if (DEVICE.test(segment)) return `contains "${segment}", which is a device on Windows`;
  if (segment === "node_modules") return "contains node_modules, where treecheck never looks";
  if (Buffer.byteLength(segment) > MAX_SEGMENT_BYTES) {
    return `has a part longer than ${MAX_SEGMENT_BYTES} bytes`;
  }
  return undefined;
}

/** `Login.test.tsx`, "errors", "Shows a hint!" gives `Login/errors/shows-a-hint`. */
export function nameAfterTest(running: RunningTest, count: number): string {
  const { file, titles } = running;
  if (file === undefined || titles === undefined) {
    fail(
      "cannot tell which test is running (outside a test, in a concurrent Vitest test, or in " +
        'another runner). Give the capture a name: capture("login/error", subject).',
    );
  }
  const stem = slug(stemOf(file));
  const slugs = titleSlugs(titles);
  const id = hash(JSON.stringify(titles), 6);

  let name = `${stem}/${slugs}`;
  // Titles such as "adds 1" and "adds -1" differ only in what a slug leaves out.
  const isAmbiguous = running
    .allTitles()
    .some((other) => titleSlugs(other) === slugs && other.join("\0") !== titles.join("\0"));
  if (name.length > MAX_GENERATED) name = `${stem}/${titleSlugs(titles.slice(-1))}-${id}`;
  else if (isAmbiguous) name += `-${id}`;
  // A slug has no dots, so the counter cannot run into another test's title.
  return count > 1 ? `${name}.${count}` : name;
}

/** Puts the test's folder before a name that a file elsewhere would take too, unless it has it already. */
export function apartFromTwins(
  name: string,
  { file, titles }: RunningTest,
  test: string | undefined,
  project: Project,
): string {
  if (file === undefined || titles === undefined || test === undefined) return name;
  if (capturedBy(targetPath(project.trees, name)) === test || !hasTwin(project.root, file, titles)) return name;
  const folders = path.posix.dirname(test).split("/");
  return [...folders.filter((folder) => folder !== ".").map(slug), name].join("/");
}

function titleSlugs(titles: string[]): string {
  return titles.map((title) => slug(title.toLowerCase())).join("/");
}

function slug(text: string): string {
  const words = text.normalize("NFC").match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
  const whole = words.join("-");
  if (whole !== "" && whole.length <= MAX_TITLE && !DEVICE.test(whole)) return whole;
  const start = whole.slice(0, MAX_TITLE - 7).replace(/[-\p{Cs}]$/u, "");
  return `${start || "test"}-${hash(text, 6)}`;
}

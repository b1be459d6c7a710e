import type { Check, Snapshot } from "./keys";

/** The keys of a `[[check]]` that need no other tree. */
export type Content = Omit<Check, "trees" | "since" | "appears" | "disappears">;

/** `level` wins over the config's, and the masks add to its own. */
export interface TreeOptions extends Pick<Snapshot, "level" | "redact" | "ignore_props"> {
  /** Goes into the entry's name, as the hint of `toMatchSnapshot` does. */
  hint?: string;
}

/** Each takes whatever `capture` takes. */
export interface TreeMatchers<R> {
  /** Compares with a snapshot in the `.tree` format, which the runner stores. */
  toMatchTree(options?: TreeOptions): R;
  /** Runs a check on what the view shows. */
  toHaveContent(content: Content): R;
  /** Runs the accessibility and correctness rules. */
  toPassAudit(): R;
}

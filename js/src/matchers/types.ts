import type { Check, Snapshot } from "./keys";

/** The keys of a `[[check]]` that need no other tree. */
export type Content = Omit<Check, "trees" | "since" | "appears" | "disappears">;

/** `level` wins over the config's, and the masks add to its own. */
export interface TreeOptions extends Pick<Snapshot, "level" | "redact" | "ignore_props"> {
  /** Goes into the entry's name, as the hint of `toMatchSnapshot` does. */
  hint?: string;
}

export interface ScreenOptions {
  /** In place of all the config's screens: one of them, or `phone`, `small phone`, `iphone`, `desktop` or `dark`. */
  screen?: string | string[];
}

/** Each takes whatever `capture` takes. */
export interface TreeMatchers<R> {
  /** Compares with a snapshot in the `.tree` format, which the runner stores. */
  toMatchTree(options?: TreeOptions): R;
  /** Runs a check on what the view shows. */
  toHaveContent(content: Content, options?: ScreenOptions): R;
  /** Runs the accessibility and correctness rules. */
  toPassAudit(options?: ScreenOptions): R;
}

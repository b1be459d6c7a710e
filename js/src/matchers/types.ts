/** A text, or a pattern for one. */
export type Pattern = string | RegExp | { [key: string]: unknown };

/** The keys of a selector, such as `role`, `name` and `test_id`. */
export type Selector = { [key: string]: unknown };

/** The keys of a `[[check]]`, but for `trees` and `since`. */
export interface Content {
  contains?: Pattern | readonly Pattern[];
  not_contains?: Pattern | readonly Pattern[];
  in_order?: readonly Pattern[];
  has?: Selector | readonly Selector[];
  [key: string]: unknown;
}

export interface TreeOptions {
  /** How much of the view is stored. It wins over the config's. */
  level?: "full" | "outline" | "text";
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

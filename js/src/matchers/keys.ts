// Made from docs/treecheck.schema.json by test/node/keys.test.js. Do not edit it.

export type Check = {
  /** What the check promises, for reports. Its file and line by default. */
  name?: string;
  /** The trees to check: a glob or a list of globs. All trees by default. */
  trees?: ReadonlyArray<string> | string;
  /** Each is a part of some text block. */
  contains?: ReadonlyArray<string | Pattern> | string | Pattern;
  /** None is a part of any text block. */
  not_contains?: ReadonlyArray<string | Pattern> | string | Pattern;
  /** Each comes after the one before, in reading order. */
  in_order?: ReadonlyArray<string | Pattern> | string | Pattern;
  /** Each matches some node, or as many as its `count` says. */
  has?: ReadonlyArray<Selector> | Selector;
  /** None matches any node. */
  has_not?: ReadonlyArray<Selector> | Selector;
  /** The name of the tree from before an event, for `appears` and `disappears`. */
  since?: string;
  /** Each matches nothing in the tree named by `since`, and matches now. */
  appears?: ReadonlyArray<Selector> | Selector;
  /** Each matches in the tree named by `since`, and matches nothing now. */
  disappears?: ReadonlyArray<Selector> | Selector;
  /** For a plain value: what is at each path, such as `"routes[1].name"`. */
  values?: { [key: string]: unknown };
  /** Whether hidden nodes count too. */
  include_hidden?: boolean;
};

export type Snapshot = {
  /** The trees that this table is for: a glob or a list of globs. All trees by default. */
  trees?: ReadonlyArray<string> | string;
  /** How much of a tree its snapshot holds. */
  level?: Level;
  /** The one node whose subtree the snapshot holds. */
  select?: Selector;
  /** Props to leave out: names, globs, or paths such as `style.color`. */
  ignore_props?: ReadonlyArray<string> | string;
  /** Types of nodes to leave out, with everything inside them. */
  ignore_types?: ReadonlyArray<string> | string;
  /** Types of nodes to leave out, keeping their children. */
  unwrap_types?: ReadonlyArray<string> | string;
  /** Whether to leave out the bounds, focus and process ids of Android and iOS dumps. */
  device_independent?: boolean;
  /** Text to replace with a placeholder: `date`, `time`, `year`, `relative-time`, `uuid`, `counter-id`, `css-hash`, or a regex. */
  redact?: ReadonlyArray<string | Redaction> | string | Redaction;
  /** Rules of equality to turn off, by the names that a report lists as ignored. */
  strict?: ReadonlyArray<string> | string;
  /** Rules of equality to apply to a runner's snapshots even where they prove nothing. */
  lenient?: ReadonlyArray<string> | string;
};

export type Pattern = RegExp | {
  /** A regular expression that matches somewhere in the text. */
  regex?: string | RegExp;
  /** A part of the text. */
  contains?: string;
  ignore_case?: boolean;
};

export type Selector = {
  /** The node's text. */
  text?: string | Pattern;
  /** `testID`, `data-testid`, `resource-id` or the accessibility identifier. */
  test_id?: string | Pattern;
  /** The role as the platform spells it, or `{ like = "heading" }` for any platform's spelling. */
  role?: string | AnyPlatformsRole;
  /** The accessible name. */
  name?: string | Pattern;
  /** The text of a label. */
  label?: string | Pattern;
  /** The accessibility hint or description. */
  hint?: string | Pattern;
  placeholder?: string | Pattern;
  /** What an input displays. */
  value?: string | Pattern;
  alt?: string | Pattern;
  title?: string | Pattern;
  /** The node's type: `View`, `div`. */
  type?: string | Pattern;
  /** Props or attributes that the node has. */
  props?: { [key: string]: unknown };
  /** Values in the node's flattened or inline style. */
  style?: { [key: string]: unknown };
  disabled?: boolean;
  checked?: boolean;
  selected?: boolean;
  expanded?: boolean;
  pressed?: boolean;
  busy?: boolean;
  /** A heading's level. */
  level?: number;
  /** Whether the eye can see it, as `toBeVisible` says. */
  visible?: boolean;
  /** An event that would reach an enabled handler: `press`, `change_text`, `scroll`, `click`. */
  handles?: string;
  /** The node is inside one that matches this. */
  within?: Selector;
  /** The node has a match of this inside it. */
  containing?: Selector;
  /** Whether some of the text in it is cut off, by `numberOfLines` or by a box. For React Native. */
  truncated?: boolean;
  /** The node is wholly lower on the screen than a match of this. */
  below?: Selector;
  /** The node is wholly higher on the screen than a match of this. */
  above?: Selector;
  /** The node is wholly further left than a match of this. */
  left_of?: Selector;
  /** The node is wholly further right than a match of this. */
  right_of?: Selector;
  /** Whether hidden nodes count too. */
  include_hidden?: boolean;
  /** How many nodes have to match, at least one by default. */
  count?: number | Range;
};

export type Level = "full" | "outline" | "text";

export type Redaction = RegExp | {
  /** What to replace. */
  regex: string | RegExp;
  /** The placeholder, `<redacted>` by default. */
  with?: string;
  ignore_case?: boolean;
};

export type AnyPlatformsRole = {
  like: string;
};

export type Range = {
  min?: number;
  max?: number;
};

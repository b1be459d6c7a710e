import { capture } from "treecheck";

/** Captures a render, and has Jest print it too, so that the `.snap` reader is tested on real output. */
export function keep(name, rendered) {
  capture(name, rendered);
  expect(rendered.toJSON?.() ?? rendered.asFragment()).toMatchSnapshot(name);
}

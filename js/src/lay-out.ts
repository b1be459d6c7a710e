// Fires `onLayout` in a React Native test, with the boxes that a phone would give.

import { withEngine } from "./engine";
import { fail } from "./errors";
import { type Fields, hasMethods, isObject, peek } from "./probe";
import { readSubject } from "./subject";

/** A layout that still changes after so many rounds never settles on a phone either. */
const MOST_ROUNDS = 50;

type Instance = { type: unknown; props: Fields; children: (Instance | string)[] };
type Json = { type: string; props: Fields; children: (Json | string)[] };
/** `content` is the number of its last child among all the hosts. */
type Host = { instance: Instance; content?: number };

/** What each view was last told. As on a phone, it hears again only when that changes. */
const heard = new WeakMap<Instance, Record<string, string>>();

/**
 * Lays a React Native render out, and calls each `onLayout` and `onContentSizeChange` with its real
 * box, again and again until nothing moves any more.
 *
 * `rendered` is React Native Testing Library's `screen`, or a renderer of react-test-renderer.
 * `options.screen` names one of the config's screens or a ready-made one. By default it is the first.
 */
export async function layOut(rendered: object, options: { screen?: string } = {}): Promise<void> {
  const screens = options.screen === undefined ? [] : [options.screen];
  for (let round = 0; ; round++) {
    const events = dueEvents(rendered, screens);
    const name = events[0]?.name;
    if (name === undefined) return;
    if (round === MOST_ROUNDS) {
      fail(`the layout still changes after ${MOST_ROUNDS} rounds. Look at what ${name} sets: it may resize its own view.`);
    }
    await act(() => events.forEach(({ fire }) => fire()));
  }
}

function dueEvents(rendered: object, screens: string[]): { name: string; fire: () => void }[] {
  const hosts: Host[] = [];
  const roots = hostsIn([rootOf(rendered)], hosts);
  if (hosts.length === 0) return [];
  const tree = JSON.stringify(readSubject(roots));
  const frames = withEngine((engine) => engine.frames(tree, screens));
  return hosts.flatMap(({ instance, content }, at) => {
    const [x, y, width, height] = frames[at] ?? [];
    const due = {
      onLayout: x !== undefined && [{ nativeEvent: { layout: { x, y, width, height } }, persist() {} }],
      // The real ScrollView calls this from the `onLayout` of its inner view, which Jest's mock lacks.
      onContentSizeChange: instance.type === "RCTScrollView" && content !== undefined && frames[content]?.slice(2),
    };
    return Object.entries(due).flatMap(([prop, values]) => {
      const handler = instance.props[prop];
      const said = JSON.stringify(values);
      if (!values || values.length === 0 || typeof handler !== "function" || heard.get(instance)?.[prop] === said) return [];
      const fire = () => {
        heard.set(instance, { ...heard.get(instance), [prop]: said });
        handler(...values);
      };
      const id = instance.props.testID;
      return [{ name: `the ${prop} of ${String(instance.type)}${typeof id === "string" ? `#${id}` : ""}`, fire }];
    });
  });
}

function rootOf(rendered: object): Instance {
  readSubject(rendered);
  const key = hasMethods(rendered, "toTree") ? "root" : "UNSAFE_root" in rendered ? "UNSAFE_root" : "container";
  const root = peek(rendered, key);
  if (!isObject(root) || !Array.isArray(root.children)) {
    fail("layOut takes the `screen` of React Native Testing Library, or a renderer of react-test-renderer.");
  }
  return root as Instance;
}

/** The host views as JSON. Each is also added to `hosts`, in document order. */
function hostsIn(instances: (Instance | string)[], hosts: Host[], parent?: Host): (Json | string)[] {
  return instances.flatMap((instance) => {
    if (typeof instance === "string") return [instance];
    const { type, children } = instance;
    if (typeof type !== "string" || type === "") return hostsIn(children, hosts, parent);
    const host: Host = { instance };
    if (parent) parent.content = hosts.length;
    hosts.push(host);
    return [{ type, props: { ...instance.props, children: undefined }, children: hostsIn(children, hosts, host) }];
  });
}

async function act(work: () => void): Promise<void> {
  // This is the test's own React, which only a React Native project has.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const react = require("react") as { act?: (work: () => Promise<void>) => Promise<void> };
  if (!react.act) fail("layOut needs React 18.3 or later.");
  await react.act(async () => work());
}

import { Suspense, use } from "react";
import { Text, View } from "react-native";
import { act, create } from "react-test-renderer";
import { capture } from "treecheck";
import { node, read, temporaryTrees } from "../support/trees";

temporaryTrees();

async function render(element) {
  let renderer;
  await act(async () => {
    renderer = create(element);
  });
  return renderer;
}

test("a renderer, its JSON and its root give one tree", async () => {
  const Pair = () => [<View key="a" style={[{ flex: 1 }, false]} />, <Text key="b">{1}</Text>];
  const renderer = await render(<Pair />);
  const tree = [node("View", { style: [{ flex: 1 }, false] }), node("Text", {}, "1")];
  for (const subject of [renderer, renderer.toJSON(), renderer.root]) {
    const { kind, tree: captured } = read(capture(subject));
    expect([kind, captured]).toEqual(["view", tree]);
  }
  expect(read(capture(renderer.root.findByType(Text))).tree).toEqual(tree[1]);
});

test("content hidden by Suspense is left out", async () => {
  const never = new Promise(() => {});
  const Content = ({ waiting }) => <Text>{waiting ? use(never) : "Ready"}</Text>;
  const page = (waiting) => (
    <Suspense fallback={<Text>Wait</Text>}>
      <Content waiting={waiting} />
    </Suspense>
  );
  const renderer = await render(page(false));
  await act(async () => renderer.update(page(true)));
  expect(read(capture(renderer.root)).tree).toEqual(node("Text", {}, "Wait"));
});

test("an empty render is null, and an unmounted one is refused", async () => {
  const Nothing = () => null;
  const renderer = await render(<Nothing />);
  expect(read(capture(renderer)).tree).toBeNull();
  await act(async () => renderer.unmount());
  expect(() => capture(renderer)).toThrow(/nothing is mounted/);
});

import { createRef, useState } from "react";
import { Animated, RefreshControl, ScrollView, Text, View } from "react-native";
import { capture } from "treecheck";
import { node, read, temporaryTrees } from "../support/trees";
import * as rntl14 from "@testing-library/react-native";
import * as rntl13 from "rntl-13";

const trees = temporaryTrees();
const Nothing = () => null;

describe.each([
  [14, rntl14],
  [13, rntl13],
])("React Native Testing Library %d", (_, library) => {
  const { render, renderHook } = library;

  test("a screen, a result and an element", async () => {
    const result = await render(
      <View testID="card">
        <Text onPress={() => {}}>Hello, {"Ada"}</Text>
      </View>,
    );
    const text = node("Text", { onPress: "[Function]" }, "Hello, ", "Ada");
    const card = node("View", { testID: "card" }, text);
    expect(read(capture("screen", library.screen))).toEqual({
      $treecheck: 1,
      kind: "native",
      test: "test/native/rntl.test.js",
      tree: card,
    });
    expect(read(capture("result", result)).tree).toEqual(card);
    expect(read(capture("json", result.toJSON())).tree).toEqual(card);
    expect(read(capture("element", result.getByText(/Ada/))).tree).toEqual(text);
    expect(read(capture("all", result.getAllByTestId("card"))).tree).toEqual(card);
  });

  test("an empty render is null", async () => {
    expect(read(capture(await render(<Nothing />))).tree).toBeNull();
  });

  test("elements, refs and animated values in props stay small", async () => {
    const ref = createRef();
    const Screen = () => (
      <ScrollView refreshControl={<RefreshControl refreshing />} anchor={ref}>
        <View ref={ref} progress={new Animated.Value(0.5)} />
      </ScrollView>
    );
    const { tree } = read(capture(await render(<Screen />)));
    expect(tree.props).toEqual({
      refreshControl: { $element: "RefreshControlMock", props: { refreshing: true } },
      anchor: { current: { $js: "[Component View]" } },
    });
    expect(tree.children[1].children).toEqual([node("View", { progress: 0.5 })]);
  });

  test("a hook's result is its current value", async () => {
    const hook = await renderHook(() => useState(1));
    expect(read(capture("hook", hook))).toMatchObject({ kind: "value", tree: [1, "[Function]"] });
    const empty = await renderHook(() => {});
    expect(() => capture("empty", empty)).toThrow(/result\.current is undefined/);
  });

  test("refuses what is not mounted", async () => {
    expect(() => capture("early", library.screen)).toThrow(/nothing is mounted/);
    const result = await render(<Text>Gone</Text>);
    const element = result.getByText("Gone");
    await result.unmount();
    expect(() => capture("result", result)).toThrow(/nothing is mounted/);
    expect(() => capture("element", element)).toThrow(/nothing is mounted|no longer on the screen/);
    expect(trees.files()).toEqual([]);
  });

  test("refuses an element that has left the screen", async () => {
    const result = await render(
      <View>
        <Text>Gone</Text>
      </View>,
    );
    const element = result.getByText("Gone");
    await result.rerender(<View />);
    expect(() => capture(element)).toThrow(/nothing is mounted|no longer on the screen/);
  });
});

test("refuses a render that was not awaited", async () => {
  const pending = rntl14.render(<Text>Soon</Text>);
  expect(() => capture(pending)).toThrow(/Await it first/);
  await pending;
});

import { useState } from "react";
import { FlatList, Text, View } from "react-native";
import { act, create } from "react-test-renderer";
import { layOut } from "treecheck";
import "treecheck/setup";
import * as rntl14 from "@testing-library/react-native";
import * as rntl13 from "rntl-13";
import { ADDON } from "../support/command";

process.env.TREECHECK_ADDON = ADDON;

/** It shows nothing until it knows its width, and then as many columns as fit. */
function Grid({ onLayout }) {
  const [width, setWidth] = useState();
  const measure = ({ nativeEvent }) => {
    onLayout?.(nativeEvent.layout);
    setWidth(nativeEvent.layout.width);
  };
  return (
    <View style={{ margin: 10 }} onLayout={measure}>
      {width && <Text style={{ lineHeight: 20 }}>{Math.floor(width / 110)} columns</Text>}
    </View>
  );
}

describe.each([
  [14, rntl14],
  [13, rntl13],
])("React Native Testing Library %d", (_, library) => {
  const { render } = library;

  test("what waits for onLayout renders, and hears each box once", async () => {
    const onLayout = jest.fn();
    await render(<Grid onLayout={onLayout} />);
    expect(library.screen.queryByText(/columns/)).toBeNull();
    await layOut(library.screen);
    await layOut(library.screen);
    expect(library.screen.getByText("3 columns")).toBeTruthy();
    expect(onLayout.mock.calls.flat()).toEqual([0, 20].map((height) => ({ x: 10, y: 10, width: 340, height })));
  });

  test("on another screen", async () => {
    await render(<Grid />);
    await layOut(library.screen, { screen: "small phone" });
    expect(library.screen.getByText("2 columns")).toBeTruthy();
    await expect(layOut(library.screen, { screen: "phoen" })).rejects.toThrow("did you mean `phone`?");
  });

  test("a FlatList fills its viewport", async () => {
    const data = Array.from({ length: 1000 }, (_, at) => `Row ${at}`);
    await render(<FlatList data={data} renderItem={({ item }) => <Text style={{ height: 25 }}>{item}</Text>} />);
    expect(library.screen.queryByText("Row 10")).toBeNull();
    await layOut(library.screen);
    expect(library.screen.getByText(`Row ${800 / 25 - 1}`)).toBeTruthy();
    expect(library.screen.queryByText("Row 999")).toBeNull();
  });

  test("a view that resizes itself for ever is named", async () => {
    function Growing() {
      const [height, setHeight] = useState(1);
      return <View testID="sheet" style={{ height }} onLayout={(event) => setHeight(event.nativeEvent.layout.height + 1)} />;
    }
    await render(<Growing />);
    await expect(layOut(library.screen)).rejects.toThrow("after 50 rounds. Look at what the onLayout of View#sheet sets");
  });

  test("the matchers lay out too", async () => {
    await render(
      <View style={{ height: 24 }}>
        <Text>Pay</Text>
      </View>,
    );
    expect(library.screen).toHaveContent({ has: { text: "Pay", truncated: false } });
    expect(library.screen).toPassAudit();
    expect(() => expect(library.screen).toPassAudit({ screen: "small phone" })).toThrow("text-cut: the text is clipped");
  });

  test("an element is refused, since its box depends on the rest", async () => {
    await render(<Text>Pay</Text>);
    await expect(layOut(library.screen.getByText("Pay"))).rejects.toThrow("layOut takes the `screen`");
  });
});

test("react-test-renderer", async () => {
  let renderer;
  await act(async () => void (renderer = create(<Grid />)));
  await layOut(renderer);
  expect(renderer.toJSON().children[0].children).toEqual(["3", " columns"]);
});

import { act, render, screen } from "@testing-library/react-native";
import { BareWidgets } from "./app/BareWidgets";
import { WidgetList } from "./app/WidgetList";
import { keep } from "./keep";
import { pendingRequest } from "./server";

const WIDGETS = [
  { id: "anvil", name: "Anvil" },
  { id: "bellows", name: "Bellows" },
  { id: "crucible", name: "Crucible" },
];

// FlatList renders more rows on a timer, which must not race with the capture.
jest.useFakeTimers();

describe.each([
  ["bare", BareWidgets],
  ["list", WidgetList],
])("the %s build", (build, Widgets) => {
  test("loads the widgets", async () => {
    const server = pendingRequest();
    await render(<Widgets fetchWidgets={server.request} />);
    expect(screen.getByText("Loading widgets…")).toBeVisible();
    keep(`widgets/${build}/loading`, screen);

    await act(async () => server.resolve(WIDGETS));
    expect(screen.getByText("Anvil")).toBeVisible();
    keep(`widgets/${build}/loaded`, screen);
  });

  test("says when loading failed", async () => {
    const server = pendingRequest();
    await render(<Widgets fetchWidgets={server.request} />);
    await act(async () => server.reject(new Error("offline")));
    expect(screen.getByText("Could not load widgets")).toBeVisible();
    keep(`widgets/${build}/error`, screen);
  });
});

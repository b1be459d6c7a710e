import { act, fireEvent, render, renderHook, screen } from "@testing-library/react-native";
import { capture } from "treecheck";
import { Basket } from "./app/Basket";
import { useBasket } from "./app/useBasket";
import { keep } from "./keep";

const ANVIL = { id: "anvil", name: "Anvil", picture: "A black iron anvil", price: 1250 };
const BELLOWS = { id: "bellows", name: "Bellows", picture: "Leather bellows", price: 650 };

jest.useFakeTimers({ now: new Date("2024-03-01T09:30:00Z") });

test("the basket adds up", async () => {
  await render(<Basket suggestions={[ANVIL, BELLOWS]} />);
  keep("basket/empty", screen);

  await fireEvent.press(screen.getByRole("button", { name: "Add Anvil" }));
  await fireEvent.press(screen.getByRole("button", { name: "Add Bellows" }));
  await fireEvent(screen.getByRole("switch", { name: "Gift wrap" }), "valueChange", true);
  expect(screen.getByText("Total: 19.00")).toBeVisible();
  expect(screen.getByRole("switch")).toBeChecked();
  keep("basket/full", screen);
});

test("the hook keeps a line for each product", async () => {
  const hook = await renderHook(useBasket);
  await act(() => hook.result.current.add(ANVIL));
  await act(() => hook.result.current.add(BELLOWS));
  expect(hook.result.current.total).toBe(1900);
  capture("state/basket", hook);
});

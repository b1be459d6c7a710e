import { act, fireEvent, render, screen } from "@testing-library/react-native";
import { capture } from "treecheck";
import { SignIn } from "./app/SignIn";
import { pendingRequest } from "./server";

test("a wrong password is explained", async () => {
  const server = pendingRequest();
  await render(<SignIn signIn={server.request} />);
  capture("sign-in/blank", screen);

  await fireEvent.changeText(screen.getByLabelText("Email"), "ada@example.com");
  await fireEvent.changeText(screen.getByLabelText("Password"), "not-my-password");
  await fireEvent.press(screen.getByRole("button", { name: "Sign in" }));
  expect(screen.getByRole("button", { name: "Sign in" })).toBeDisabled();
  expect(screen.getByRole("progressbar")).toBeVisible();
  capture("sign-in/submitting", screen);

  await act(async () => server.reject(new Error("Wrong password")));
  expect(screen.getByRole("alert")).toHaveTextContent("Wrong password");
  capture("sign-in/error", screen);
});

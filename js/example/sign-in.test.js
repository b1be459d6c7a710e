import { act, fireEvent, render, screen } from "@testing-library/react-native";
import { SignIn } from "./app/SignIn";
import { keep } from "./keep";
import { pendingRequest } from "./server";

test("a wrong password is explained", async () => {
  const server = pendingRequest();
  await render(<SignIn signIn={server.request} />);
  keep("sign-in/blank", screen);

  await fireEvent.changeText(screen.getByLabelText("Email"), "ada@example.com");
  await fireEvent.changeText(screen.getByLabelText("Password"), "not-my-password");
  await fireEvent.press(screen.getByRole("button", { name: "Sign in" }));
  expect(screen.getByRole("button", { name: "Sign in" })).toBeDisabled();
  expect(screen.getByRole("progressbar")).toBeVisible();
  keep("sign-in/submitting", screen);

  await act(async () => server.reject(new Error("Wrong password")));
  expect(screen.getByRole("alert")).toHaveTextContent("Wrong password");
  keep("sign-in/error", screen);
});

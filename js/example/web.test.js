import { render, screen } from "@testing-library/react";
import userEvent from "@testing-library/user-event";
import { WebSignIn } from "./app/WebSignIn";
import { keep } from "./keep";

test("a wrong password is explained", async () => {
  const rendered = render(<WebSignIn signIn={() => Promise.reject(new Error("Wrong password"))} />);
  await userEvent.type(screen.getByLabelText("Email"), "ada@example.com");
  await userEvent.type(screen.getByLabelText("Password"), "not-my-password{Enter}");
  expect((await screen.findByRole("alert")).textContent).toBe("Wrong password");
  keep("web/sign-in/error", rendered);
});

// The matchers' screens, and what they could not tell.

const { expectExit } = require("../support/project");
const { Suite } = require("./suite");

const SOURCE = `const page = "<style>@media (width < 600px) { p { display: none } }</style><p>Total</p>";
const waiting = { type: "View", props: { onLayout() {} }, children: null };
test("screens", () => {
  expect(page).toHaveContent({ contains: "Total" });
  expect(page).toHaveContent({ not_contains: "Total" }, { screen: ["phone", "iphone"] });
  expect(() => expect(page).toHaveContent({ contains: "Total" }, { screen: "phone" })).toThrow('on "phone"');
  expect(() => expect(page).not.toPassAudit({ screen: "phnoe" })).toThrow("did you mean");
  expect(() => expect(page).toPassAudit({ scren: "phone" })).toThrow("the only option");
});
test("one", () => expect(waiting).toHaveContent({ not_contains: "NaN" }));
test("two", () => expect(waiting).not.toHaveContent({ contains: "NaN" }));`;

test.each(["Jest 30", "Vitest 4"])("in %s, a screen can be chosen, and a doubt is one line for the run", async (runner) => {
  const ran = await new Suite(runner, { a: SOURCE }).test();
  expectExit(ran, 0);
  expect(ran.output.match(/^Unchecked: .*/gm)).toStrictEqual([expect.stringMatching(/onLayout.* and 1 more$/)]);
});

const text = { type: "Text", props: {}, children: [`Total: ${process.env.TOTAL}`] };
const card = { type: "View", props: { style: { padding: Number(process.env.PADDING) } }, children: [text] };

test("card", () => {
  expect(card).toHaveContent({ has: { text: { contains: "Total" }, truncated: false } });
  expect(card).toMatchTree();
});

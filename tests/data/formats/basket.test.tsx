// expect(view).toMatchInlineSnapshot(`<p>In a comment</p>`)
describe("the basket", () => {
  const decoy = /toMatchInlineSnapshot\(`/;

  test.each([1])("adds up %i", (count: number) => {
    expect(render(<Basket count={count} />)).toMatchInlineSnapshot(`
      <main>
        <h1>
          Basket
        </h1>
        <p>
          Total: 19.00 in \`cash\`
        </p>
      </main>
    `);
    expect({ id: 1 }).toMatchInlineSnapshot({ id: expect.any(Number) }, `
      {
        "id": Any<Number>,
      }
    `);
  });

  it('can be paid', async ({ page }) => {
    await expect(page).toMatchAriaSnapshot({ name: "pay.aria.yml" });
    await expect(page).toMatchAriaSnapshot(`
      - button /Pay \\d+/
    `);
  });
});

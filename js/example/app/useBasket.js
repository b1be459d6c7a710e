import { useState } from "react";

/** Lines by product id. Prices are in cents. */
export function useBasket() {
  const [{ lines, updatedAt }, setState] = useState({ lines: new Map(), updatedAt: null });

  function add(product) {
    const now = new Date();
    setState(({ lines }) => {
      const quantity = (lines.get(product.id)?.quantity ?? 0) + 1;
      return { lines: new Map(lines).set(product.id, { ...product, quantity }), updatedAt: now };
    });
  }

  const total = [...lines.values()].reduce((sum, line) => sum + line.price * line.quantity, 0);
  return { lines, total, updatedAt, add };
}

// Jest runs this file, since React Native renders only under its preset. It captures
// `BENCH_SCREENS` different screens, each before and after a redesign.

import { test, expect } from "@jest/globals";
import { render, screen } from "@testing-library/react-native";
import { capture } from "treecheck";
import { App } from "./app";

const seeds = Array.from({ length: Number(process.env.BENCH_SCREENS) }, (_, seed) => seed);

test.each(seeds)("screen %i", async (seed) => {
  for (const isRedesigned of [false, true]) {
    await render(<App seed={seed} isRedesigned={isRedesigned} />);
    expect(screen.queryByText("Loading widgets…")).toBeNull();
    capture(`${isRedesigned ? "after" : "before"}/${seed}`, screen);
    await screen.unmount();
  }
});

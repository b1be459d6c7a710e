// Jest runs this file, under React Native's preset.

import { expect, test } from "@jest/globals";
import { render, screen } from "@testing-library/react-native";
import type {} from "../src/setup";
import { App } from "./app";
import { timeCalls } from "./calls";

async function fresh(seed: number) {
  await render(<App seed={seed} isRedesigned={false} />);
  return screen;
}

test("snapshots", () =>
  timeCalls("native", 150, fresh, {
    ours: (view) => expect(view).toMatchTree(),
    theirs: (view) => expect(view.toJSON()).toMatchSnapshot(),
  }));

// The ESM entry only forwards, so that `import` and `require` get the same implementation.
export { capture, captureValue, layOut, textBlocks } from "./index.js";

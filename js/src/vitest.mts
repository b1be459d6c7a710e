export { type ReportOptions, treecheck } from "./vitest.js";

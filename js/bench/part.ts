// Measures one part, in a process of its own. After another part has filled the heap with jsdom's
// pages, every process that is started and timed takes tens of milliseconds longer.
import fs from "node:fs";
import { fail, type Bench, type Row } from "./harness";

export interface Order extends Omit<Bench, "scaled"> {
  /** The module that measures the part. */
  name: string;
  scale: number;
  /** The file that gets the rows, as JSON. */
  output: string;
}

async function main() {
  const { name, scale, output, ...bench }: Order = JSON.parse(process.argv[2] ?? "");
  const part: { measure(bench: Bench): Promise<Row[]> } = await import(`./${name}.js`);
  const rows = await part.measure({ ...bench, scaled: (amount) => Math.ceil(amount * scale) });
  fs.writeFileSync(output, JSON.stringify(rows));
}

main().catch(fail);

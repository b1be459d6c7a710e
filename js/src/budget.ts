import { fail } from "./errors";

const MAX_DEPTH = 1000;
const MAX_BYTES = 64 << 20;

/**
 * Bounds one capture. An object that is shared, but is no cycle, is written once for each path
 * that leads to it, so a small graph can stand for more text than any disk holds.
 */
export class Budget {
  private readonly trail: string[] = [];
  private bytes = 0;

  /** Counts about what one line of indented JSON takes. */
  spend(length: number): void {
    this.bytes += length + 2 * this.trail.length + 8;
    if (this.bytes > MAX_BYTES) this.refuse(`would be larger than ${MAX_BYTES >> 20} MB`);
  }

  enter(step: string): void {
    this.trail.push(step);
    this.spend(step.length);
    if (this.trail.length > MAX_DEPTH) this.refuse(`is more than ${MAX_DEPTH} levels deep`);
  }

  leave(): void {
    this.trail.pop();
  }

  private refuse(problem: string): never {
    const { trail } = this;
    const steps = trail.length > 16 ? [...trail.slice(0, 10), "…", ...trail.slice(-5)] : trail;
    fail(
      `this capture ${problem}, at ${steps.join(" > ") || "its root"}. ` +
        "Capture a smaller part, or give the large object a toJSON method.",
    );
  }
}

// A page changes while it is being looked at, so a matcher looks again.

/** Playwright's own pauses between attempts. The last one is repeated. */
const PAUSES = [20, 50, 100, 100, 500];

// Tests may fake the timers later.
const { setTimeout: later } = globalThis;
const now = performance.now.bind(performance);

/** The first result that `isDone` takes, or the last one in time. A timeout of 0 is none. */
export async function retry<T>(timeout: number, attempt: () => Promise<T>, isDone: (result: T) => boolean): Promise<T> {
  const deadline = timeout === 0 ? Infinity : now() + timeout;
  for (let round = 0; ; round++) {
    const [result, pause] = [await attempt(), PAUSES[round] ?? 500];
    if (isDone(result) || now() + pause > deadline) return result;
    await new Promise((resolve) => later(resolve, pause));
  }
}

/** The text once it has stayed the same for a tenth of a second, or nothing if it never does. */
export async function settled(timeout: number, read: () => Promise<string>): Promise<string | undefined> {
  let [last, since, isSettled] = ["", 0, false];
  await retry(timeout, read, (text) => {
    if (text !== last) [last, since] = [text, now()];
    return (isSettled = now() - since >= 100);
  });
  return isSettled ? last : undefined;
}

export const NEVER_SETTLED =
  "the page kept changing. Wait for it to finish, stop its animations, or redact what changes.";

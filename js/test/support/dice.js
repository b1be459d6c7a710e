/** Seeded random numbers, so that a failure can be repeated. */
class Dice {
  constructor(seed) {
    this.state = seed + Number(process.env.SEED ?? 0) * 1000;
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  shuffle(items) {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }
}

module.exports = { Dice };

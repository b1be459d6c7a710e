// In Jest's sandbox, looking a global up takes longer than most calls to it. The code that runs for
// each node of a tree imports them from here.

export const { Array, Error, Number, Object, Reflect, String, Symbol } = globalThis;
export const theGlobal: unknown = globalThis;

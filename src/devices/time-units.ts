/** How many of each unit make a second. Micro is written with u, the micro sign or the Greek letter. */
export const PER_SECOND: ReadonlyMap<string, number> = new Map(
  Object.entries({ s: 1, ms: 1e3, us: 1e6, µs: 1e6, μs: 1e6, ns: 1e9, ps: 1e12 }),
);

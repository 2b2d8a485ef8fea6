/**
 * Hommel's adjusted p is the largest over j of min(j·p, the Simes p-value of the j largest p-values).
 * Both halves are monotone, which brings the usual m² steps down to m·log m.
 */
export function hommel(sorted: Float64Array): Float64Array {
  const count = sorted.length;
  const logs = new Float64Array(count + 1).map((_, size) => Math.log(size));
  const simes = simesOfLargest(sorted, logs);
  for (let size = count - 1; size >= 1; size--) simes[size] = Math.max(simes[size], simes[size + 1]);
  let size = count;
  return sorted.map((logP) => {
    while (size > 0 && logs[size] + logP > simes[size]) size--;
    return Math.max(logP, logs[size] + logP, simes[size + 1]);
  });
}

/** By the set's size. The term that gives the minimum moves up as the set shrinks, so each solved set splits the range for the rest. */
function simesOfLargest(sorted: Float64Array, logs: Float64Array): Float64Array {
  const count = sorted.length;
  const simes = new Float64Array(count + 2).fill(-Infinity);
  const solve = (firstStart: number, lastStart: number, from: number, to: number): void => {
    if (firstStart > lastStart) return;
    const start = (firstStart + lastStart) >>> 1;
    let best = to;
    let least = Infinity;
    for (let i = Math.max(from, start); i <= to; i++) {
      const term = sorted[i] - logs[i - start + 1];
      if (term >= least) continue;
      least = term;
      best = i;
    }
    simes[count - start] = logs[count - start] + least;
    solve(firstStart, start - 1, from, best);
    solve(start + 1, lastStart, best, to);
  };
  solve(0, count - 1, 0, count - 1);
  return simes;
}

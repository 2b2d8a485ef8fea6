import { type Ranked, unlistedIn } from './ranked';

/**
 * Hommel's adjusted p is the largest over j of min(j·p, the Simes p-value of the j largest p-values).
 * Both halves are monotone, which brings the usual m² steps down to m·log m.
 */
export function hommel(family: Ranked): Float64Array {
  const { sorted, count, rest } = family;
  const simes = simesFromEachStart(family);
  for (let start = 1; start <= sorted.length; start++) simes[start] = Math.max(simes[start], simes[start - 1]);
  let start = 0;
  return sorted.map((logP) => {
    while (start <= sorted.length && start < count && Math.log(count - start) + logP > simes[start]) start++;
    // All smaller sets hold only unlisted values, and have their Simes p-value.
    if (start > sorted.length) return rest;
    return Math.max(logP, Math.log(count - start) + logP, start > 0 ? simes[start - 1] : -Infinity);
  });
}

/**
 * Of the values from each listed one on, and last of the unlisted ones alone.
 * The term that gives the minimum moves up as the set shrinks, so each solved set splits the range for the rest.
 */
function simesFromEachStart(family: Ranked): Float64Array {
  const { sorted, count, rest } = family;
  const logs = new Float64Array(sorted.length + 1).map((_, size) => Math.log(size));
  // Of the unlisted values, the last gives the least term, which is that value itself.
  const ofUnlisted = unlistedIn(family) > 0 ? rest : Infinity;
  const simes = new Float64Array(sorted.length + 1).fill(ofUnlisted);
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
    simes[start] = Math.min(ofUnlisted, Math.log(count - start) + least);
    solve(firstStart, start - 1, from, best);
    solve(start + 1, lastStart, best, to);
  };
  solve(0, sorted.length - 1, 0, sorted.length - 1);
  return simes;
}

const results = new WeakMap<Float64Array, Map<string, unknown>>();

/** Promises that `values` never change, as for a null that many tests share, so that `once` may remember what follows from them. */
export function keep(values: Float64Array): Float64Array {
  if (!results.has(values)) results.set(values, new Map());
  return values;
}

export const isKept = (values: Float64Array): boolean => results.has(values);

/** `compute()`, which for kept values runs only once. `key` must name the result and all else that it depends on. */
export function once<Result>(
  values: Float64Array,
  key: readonly (string | number | boolean)[],
  compute: () => Result,
): Result {
  const known = results.get(values);
  if (!known) return compute();
  const name = key.join();
  if (!known.has(name)) known.set(name, compute());
  return known.get(name) as Result;
}

/** As `once`, for a new array, which is kept if `values` are. */
export function derive(
  values: Float64Array,
  key: readonly (string | number | boolean)[],
  compute: () => Float64Array,
): Float64Array {
  return isKept(values) ? once(values, key, () => keep(compute())) : compute();
}

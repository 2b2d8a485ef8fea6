/** A reusable work array. What a call returns is overwritten by the next call, and starts with stale values. */
export function createScratch(): (length: number) => Float64Array {
  let buffer = new ArrayBuffer(0);
  let view = new Float64Array(buffer);
  return (length) => {
    if (view.length === length) return view;
    if (buffer.byteLength < 8 * length) buffer = new ArrayBuffer(8 * length);
    view = new Float64Array(buffer, 0, length);
    return view;
  };
}

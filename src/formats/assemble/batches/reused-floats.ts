/** One array that is used again and again, since the collector frees large ones late. Its contents are not kept. */
export function reusedFloats(): (length: number) => Float64Array {
  let values = new Float64Array(0);
  return (length) => {
    if (length > values.length) values = new Float64Array(Math.ceil(1.25 * length));
    return values.subarray(0, length);
  };
}

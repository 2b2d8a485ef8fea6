/** Rows of doubles that all threads see. Rows that are never written cost no memory. */
export const sharedRows = (count: number, width: number): Float64Array =>
  new Float64Array(new SharedArrayBuffer(count * width * Float64Array.BYTES_PER_ELEMENT));

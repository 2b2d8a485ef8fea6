import { sharedFloats } from '../../formats/decode/matrix';

/** Rows of doubles that all threads see. Rows that are never written cost no memory. */
export const sharedRows = (count: number, width: number): Float64Array => sharedFloats(count * width);

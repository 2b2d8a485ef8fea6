import { logPOfTail, type TestFit } from '../../engine/test-fit';

/** A p-value more than this far below 1/(B + 1) rests on the tail model alone. */
const FAR_EXTRAPOLATION = Math.log(1000);

export const isFarExtrapolation = ({ status, method, logP, permutations, doubled }: TestFit): boolean =>
  status === 'success' &&
  method !== 'computed' &&
  logP > -Infinity &&
  logPOfTail(logP, { doubled }) < -Math.log(permutations + 1) - FAR_EXTRAPOLATION;

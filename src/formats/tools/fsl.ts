import type { Reader } from '../layouts/reader';
import { FSL_MAXIMA } from './file-names';
import { nullVector, numbersIn } from './numbers-in';

const MEASURES: Readonly<Record<string, string>> = {
  vox: 'voxel statistic',
  clustere: 'cluster extent',
  clusterm: 'cluster mass',
  tfce: 'TFCE score',
};

/** `randomise -N` writes each permutation's maximum, the unpermuted one first. The statistics themselves are in an image. */
export const fslReader: Reader = (input) => {
  const measure = MEASURES[FSL_MAXIMA.exec(input.name)?.[1].toLowerCase() ?? ''];
  if (measure === undefined || input.role === 'observed' || input.table()?.width !== 1) return undefined;
  const maxima = numbersIn(input.name, input.table());
  const isAlone = !input.companion && !input.role;
  const note = isAlone
    ? `Only the largest ${measure} is tested. To test others, attach a table of their observed values.`
    : `${input.name} holds the largest ${measure} of each permutation, so the observed values must be of that kind too.`;
  return {
    halves: {
      format: 'FSL randomise maxima',
      observed: isAlone ? { file: input.name, values: maxima.slice(0, 1), names: [`largest ${measure}`] } : undefined,
      nulls: nullVector(input.name, maxima),
      sharedNull: 'maxima',
      observedInNull: 'first',
      info: { implied: { alternative: 'greater' }, notes: [note] },
    },
  };
};

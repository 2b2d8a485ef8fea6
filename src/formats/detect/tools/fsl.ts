import { columnMatrix } from '../../decode/matrix';
import { listedTests } from '../parts';
import { FSL_MAXIMA } from '../tool-files';
import { numbersIn, type ToolReader } from './siblings';

const MEASURES: Readonly<Record<string, string>> = {
  vox: 'voxel statistic',
  clustere: 'cluster extent',
  clusterm: 'cluster mass',
  tfce: 'TFCE score',
};

/** `randomise -N` writes each permutation's maximum, the unpermuted one first. The statistics themselves are in an image. */
export const fslReader: ToolReader = (input) => {
  const measure = MEASURES[FSL_MAXIMA.exec(input.name)?.[1].toLowerCase() ?? ''];
  if (measure === undefined || input.role === 'observed' || input.table()?.width !== 1) return undefined;
  const maxima = numbersIn(input.name, input.table());
  const isAlone = !input.companion && !input.role;
  const note = isAlone
    ? `Only the largest ${measure} is tested. To test others, attach a table of their observed values.`
    : `${input.name} holds the largest ${measure} of each permutation, so the observed values must be of that kind too.`;
  return {
    format: 'FSL randomise maxima',
    tests: isAlone ? listedTests(input.name, { values: maxima.slice(0, 1), names: [`largest ${measure}`] }) : undefined,
    nulls: [{ matrix: columnMatrix(input.name, maxima), shared: 'maxima', observedInNull: 'first' }],
    info: { implied: { alternative: 'greater' }, notes: [note] },
  };
};

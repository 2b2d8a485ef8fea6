import { doublesTail } from '../../engine/two-sided';
import { type Convention, flatten, type Implication } from '../settings/test-settings';
import type { Reading } from './conventions';
import type { Setup } from './setup';

const IMPLIED: Readonly<Record<Implication, { readonly convention: Convention; readonly note: string }>> = {
  centre: {
    convention: { center: 'mean' },
    note: 'This statistic is not 0 where there is no effect, so two-sided tests are centred on the null’s mean.',
  },
  greater: { convention: { alternative: 'greater' }, note: 'The raw data show a test of the upper tail.' },
  less: { convention: { alternative: 'less' }, note: 'The raw data show a test of the lower tail.' },
  doubled: {
    convention: { twoSided: 'doubled' },
    note: 'The raw data show that each p is twice that of the smaller tail.',
  },
};

/** Counts the tails that the raw data imply, unless the user or the null's own p-values say otherwise. */
export function impliedReading(reading: Reading, setup: Setup, implication: Implication): Reading {
  const { info, check } = reading;
  const { convention, note } = IMPLIED[implication];
  const [settings, chosen] = [setup.settings(info), flatten(setup.stack(info))];
  const isSettled = check?.match === 'exact' || check?.match === 'close';
  const isChosen = Object.keys(convention).some((key) => chosen[key as keyof Convention] !== undefined);
  if (isSettled || isChosen || settings.alternative !== 'two-sided' || doublesTail(settings))
    return { ...reading, implication };
  return {
    ...reading,
    implication,
    info: { ...info, implied: { ...info.implied, ...convention }, notes: [...info.notes, note] },
  };
}

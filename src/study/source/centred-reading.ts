import { doublesTail } from '../../engine/two-sided';
import { flatten } from '../settings/test-settings';
import type { Reading } from './conventions';
import type { Setup } from './setup';

const NOTE = 'This statistic is not 0 where there is no effect, so two-sided tests are centred on the null’s mean.';

/** A two-sided test of a statistic such as U is about its mean, unless the user or the file's own p-values say otherwise. */
export function centredReading(reading: Reading, setup: Setup): Reading {
  const { info, check } = reading;
  const settings = setup.settings(info);
  const isSettled = check?.match === 'exact' || check?.match === 'close';
  const isOpen = !isSettled && flatten(setup.stack(info)).center === undefined;
  if (!isOpen || settings.alternative !== 'two-sided' || doublesTail(settings)) return reading;
  return { ...reading, info: { ...info, implied: { ...info.implied, center: 'mean' }, notes: [...info.notes, NOTE] } };
}

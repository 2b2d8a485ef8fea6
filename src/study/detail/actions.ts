import type { Action } from './types';

export const ADD: Action = { label: 'Add more permutations…', command: 'addPermutations' };
export const ALTERNATIVE: Action = {
  label: 'Set the alternative…',
  command: 'changeSettings',
  argument: 'alternative',
};
export const ATTACH: Action = { label: 'Attach permutation statistics…', command: 'attachNull' };
export const CALIBRATE: Action = {
  label: 'Use the calibrated method for this file',
  command: 'changeSettings',
  argument: { method: 'calibrated' },
};
export const CHANGE_SETTINGS: Action = { label: 'Change settings…', command: 'changeSettings' };
export const COMPUTE: Action = { label: 'Compute from raw data…', command: 'computeFromRawData' };
export const FAMILY_SIZE: Action = {
  label: 'Count the missing tests as p = 1…',
  command: 'changeSettings',
  argument: 'familySize',
};
export const GROUP_SIZES: Action = { label: 'Set the group sizes…', command: 'setGroupSizes' };
export const PERMUTATIONS: Action = {
  label: 'Set the number of permutations…',
  command: 'changeSettings',
  argument: 'permutations',
};
export const REFIT: Action = { label: 'Pick another threshold…', command: 'refit' };
export const RESET: Action = { label: 'Reset to the default fit', command: 'reset' };
export const TAKE_BACK: Action = { label: 'Take the study file back…', command: 'locate' };

import type { Action } from './types';

export const ATTACH: Action = { label: 'Attach permutation statistics…', command: 'attachNull' };
export const CALIBRATED: Action = { label: 'Use calibrated', command: 'useCalibrated' };
export const CHANGE_SETTINGS: Action = { label: 'Change settings…', command: 'changeSettings' };
export const COMPUTE: Action = { label: 'Compute from raw data…', command: 'computeFromRawData' };
export const REFIT: Action = { label: 'Pick a threshold…', command: 'refit' };
export const RESET: Action = { label: 'Reset', command: 'reset' };

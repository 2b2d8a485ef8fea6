import { changePoint } from './change-point';
import { fixed } from './fixed';
import { forwardStop } from './forward-stop';
import { ftr } from './ftr';
import { leaveOneOut } from './leave-one-out';
import { rejectionShare } from './rejection-share';
import { robustFtr } from './robust-ftr';
import type { ThresholdRule } from './rule';
import { shapeVariation } from './shape-variation';

export const THRESHOLD_RULES: readonly ThresholdRule[] = [
  robustFtr,
  ftr,
  forwardStop,
  rejectionShare,
  changePoint,
  shapeVariation,
  leaveOneOut,
  fixed,
];

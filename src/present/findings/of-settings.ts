import { designOf } from '../../engine/design';
import { formatCount, plural } from '../../study/notation';
import type { CallChanges, FileFacts } from '../../study/results/types';
import { ATTACH, GROUP_SIZES, READING, RESET, setting } from '../actions';
import { describeDesign } from '../wording/study';
import type { FileCase, FindingEntry } from './entry';

/** Each way in which a file's settings can contradict each other, with the change that ends it. */
function contradictions({ chosen, settings, design }: FileFacts): (FileCase | false)[] {
  const given = designOf(settings);
  if (!given) return [];
  const sizes = describeDesign(settings);
  const { sampleSize = given.sampleSize } = chosen;
  const fewest = Math.round(Math.exp(-given.logFloor));
  return [
    sampleSize !== given.sampleSize && {
      message: `The sample size is set to ${sampleSize}, but with ${sizes} it is ${given.sampleSize}. The smaller is used. Remove the sample size, or correct the design.`,
      fix: setting('Remove the sample size', { sampleSize: null }),
    },
    chosen.exact === true &&
      design !== undefined &&
      design.longestNull + 1 < fewest && {
        message: `The null is marked as a full enumeration, but with ${sizes} it would have at least ${formatCount(fewest)} values, not ${formatCount(design.longestNull)}. Remove that mark, or correct the design.`,
        fix: setting('Remove the mark of a full enumeration', { exact: null }),
      },
  ];
}

function autoMessage({ gained, lost }: CallChanges): string {
  const changes = [
    gained > 0 && `${formatCount(gained)} more would be significant`,
    lost > 0 && `${formatCount(lost)} would no longer be`,
  ];
  return `The method auto, which takes the best source for each test, would change ${plural(gained + lost, 'call')}: ${changes.filter(Boolean).join(', and ')}${gained > 0 ? '' : ' significant'}. Choose the method auto to use it, or gpd to keep these p-values.`;
}

const USE_AUTO = setting('Use the method auto', { method: 'auto' });

/** Findings about whether the inputs and the settings suit each other. */
export const SETTINGS_FINDINGS = {
  'other-scale': {
    severity: 'warning',
    manual:
      'The null, or a batch of it, seems to be [another quantity](files.md#how-a-reading-is-checked) than what it is compared with',
    ofFile: ({ info }) => info.scaleWarnings ?? [],
    bearsOnTests: true,
    provisional: 'null may be another quantity',
    rank: 2,
    step: () => ({ text: 'The null may not belong to these observed values.', action: READING }),
    fixes: () => [setting('Name the observed values…', 'observedName'), ATTACH, READING],
    decision: 'how it is read',
  },
  'contradicting-settings': {
    severity: 'warning',
    manual: 'The sample size, or the mark of a full enumeration, contradicts the group sizes or pairs',
    when: ({ refit }, { settings }) => {
      const own = refit?.settings.sampleSize;
      return own !== undefined && own > (designOf({ ...settings, ...refit?.settings })?.sampleSize ?? own);
    },
    message: ({ refit }) =>
      `The re-fit’s sample size of ${refit?.settings.sampleSize} is more than the design has, and is not used.`,
    ofFile: contradictions,
    rank: 6,
    fixes: (_, test, { fix }) => [test ? RESET : (fix ?? false), GROUP_SIZES],
    decision: 'the group sizes',
  },
  'auto-differs': {
    severity: 'info',
    manual: 'No method was chosen, and [`auto`](accuracy.md#choosing-a-method) would change a call',
    ofFamily: (_, { autoChanges }) => [autoChanges && autoMessage(autoChanges)],
    rank: 12,
    fixes: () => [USE_AUTO, setting('Keep the tail fit', { method: 'gpd' })],
    fileStep: ({ autoChanges }) =>
      autoChanges !== undefined && {
        ...USE_AUTO,
        label: `Auto would change ${plural(autoChanges.gained + autoChanges.lost, 'call')}: Switch`,
        hint: autoMessage(autoChanges),
      },
  },
} satisfies Record<string, FindingEntry>;

import { formatCount, formatNumber } from '../../study/notation';
import { parseTypedNumber } from '../../study/settings/option-value';
import type { SettingsPatch } from '../../study/settings/options';

export interface TypedThreshold {
  readonly label: string;
  readonly patch: SettingsPatch;
}

const FEWEST_EXCEEDANCES = 10;

export const atExceedances = (exceedances: number): SettingsPatch => ({
  method: 'gpd',
  thresholdRule: 'fixed',
  exceedances,
});

/** What typed text can mean, or why it means nothing. A whole number is a count, but may also be a threshold. */
export function readThresholdInput(text: string, permutations: number): TypedThreshold[] | string {
  const [, name = '', number = '', percent] = /^\s*(?:([ku])\s*=?)?(.*?)(%?)\s*$/is.exec(text) ?? [];
  const value = parseTypedNumber(number);
  const kind = name.toLowerCase();
  if (!Number.isFinite(value)) return 'Type a count such as 100, a share such as 10%, or a threshold such as 2.5.';
  const threshold = {
    label: `Threshold ${formatNumber(value, 8)}`,
    patch: { method: 'gpd', thresholdRule: 'fixed', threshold: value },
  };
  if (kind === 'u' || (!percent && kind !== 'k' && !/^\s*\d+\s*$/.test(number))) return [threshold];
  const count = percent ? Math.floor((value / 100) * permutations) : value;
  const problem = !Number.isInteger(count)
    ? 'The number of values must be a whole number.'
    : count < FEWEST_EXCEEDANCES
      ? `A fit needs at least ${FEWEST_EXCEEDANCES} values.${kind || percent ? '' : ` For a threshold, type ${value}.0.`}`
      : count >= permutations
        ? `There are only ${formatCount(permutations)} permutations.${kind || percent ? '' : ` For a threshold, type ${value}.0.`}`
        : undefined;
  if (problem) return problem;
  if (percent) return [{ label: `The top ${value}% of the null`, patch: atExceedances(value / 100) }];
  return [{ label: `Top ${count} values`, patch: atExceedances(count) }, ...(kind ? [] : [threshold])];
}

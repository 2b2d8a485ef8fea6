import { derive } from '../../engine/numeric/kept';
import type { FitSettings } from '../../engine/settings';
import type { InputTest } from '../../formats/dataset';
import { overlay, resolveSettings } from './layers';
import type { SettingsLayer } from './options';

/** The layers on either side of what a test's own cells say. */
export interface LayerStack {
  /** VS Code's settings, then what the format implies. */
  readonly below: SettingsLayer;
  /** The study file, then the flags, then any re-fit. */
  readonly above: readonly SettingsLayer[];
  readonly rounding?: FitSettings['rounding'];
}

export type OwnSettings = Pick<InputTest, 'sampleSize' | 'alternative'>;

export const withLayer = (stack: LayerStack, layer: SettingsLayer): LayerStack => ({
  ...stack,
  above: [...stack.above, layer],
});

export function flatten(stack: LayerStack, { sampleSize, alternative }: OwnSettings = {}): SettingsLayer {
  return stack.above.reduce<SettingsLayer>(overlay, overlay(stack.below, { sampleSize, alternative }));
}

/** Gives each test its settings, resolving them once for each sample size and alternative that occurs. */
export function settingsLookup(stack: LayerStack): (own: OwnSettings) => FitSettings {
  const resolved = new Map<string, FitSettings>();
  return (own) => {
    const key = own.sampleSize === undefined ? (own.alternative ?? '') : `${own.sampleSize} ${own.alternative}`;
    let settings = resolved.get(key);
    if (!settings)
      resolved.set(key, (settings = { ...resolveSettings(flatten(stack, own)), rounding: stack.rounding }));
    return settings;
  };
}

/** The null that a test's statistic is compared with. */
export function nullFor(
  { observed, permuted, observedRemoved, nullHoldsSizes }: InputTest,
  { exact, alternative, statistic }: FitSettings,
): Float64Array {
  const signed =
    nullHoldsSizes && alternative === 'less' && statistic !== 'p-value'
      ? derive(permuted, ['negated'], () => permuted.map((size) => -size))
      : permuted;
  if (!exact || !observedRemoved) return signed;
  // A full enumeration counts the observed labelling among its values, so it goes back in where a reader took it out.
  const whole = new Float64Array(signed.length + 1).fill(observed);
  whole.set(signed);
  return whole;
}

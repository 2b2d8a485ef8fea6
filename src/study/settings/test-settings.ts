import { countBehind, type CountingRule } from '../../engine/counting-rules';
import { derive } from '../../engine/numeric/kept';
import type { FitSettings } from '../../engine/settings';
import { doublesTail } from '../../engine/two-sided';
import type { InputTest } from '../../formats/dataset';
import { type Precision, roundingError } from '../../formats/precision';
import { overlay, resolveSettings } from './layers';
import type { SettingsLayer } from './options';

export type Convention = Pick<SettingsLayer, 'alternative' | 'twoSided' | 'center'>;

/** What raw data show of a statistic. `centre`: it is signed, but not 0 where there is no effect, as U is. The others say which tails were counted. */
export type Implication = 'centre' | 'greater' | 'less' | 'doubled';

/** What the file's own p-values mean for the fits. */
export interface OwnEvidence {
  /** Conventions that fit them about as well as the one in use. */
  readonly rivals?: readonly Convention[];
  /** The convention that they follow, where the settings ask for another. */
  readonly original?: Convention;
  /** How they were counted and printed, where they come from these very permutations under the convention `of`. */
  readonly counting?: {
    readonly of: Convention;
    readonly rules: readonly CountingRule[];
    readonly precision: Precision;
  };
}

/** The same for conventions that count alike. */
export const conventionKey = ({ alternative, twoSided, center }: Convention): string =>
  alternative !== 'two-sided' ? String(alternative) : twoSided === 'doubled' ? twoSided : `about ${center}`;

/** The layers on either side of what a test's own cells say. */
export interface LayerStack {
  /** VS Code's settings, then what the format implies. */
  readonly below: SettingsLayer;
  /** The study file, then the flags, then any re-fit. */
  readonly above: readonly SettingsLayer[];
  readonly rounding?: FitSettings['rounding'];
  readonly evidence?: OwnEvidence;
}

export type OwnSettings = Pick<InputTest, 'sampleSize' | 'alternative'>;

export const withLayer = (stack: LayerStack, layer: SettingsLayer): LayerStack => ({
  ...stack,
  above: [...stack.above, layer],
});

/** Stands for the evidence in the key of whatever was computed with it. */
export const evidenceKey = ({ evidence }: LayerStack): string =>
  JSON.stringify([evidence?.rivals ?? [], evidence?.original]);

export function flatten(stack: LayerStack, { sampleSize, alternative }: OwnSettings = {}): SettingsLayer {
  return stack.above.reduce<SettingsLayer>(overlay, overlay(stack.below, { sampleSize, alternative }));
}

/** Gives each test its settings, resolving them once for each sample size and alternative that occurs. */
export function sharedSettingsLookup(stack: LayerStack): (own: OwnSettings) => FitSettings {
  const resolved = new Map<string, FitSettings>();
  return (own) => {
    const key = own.sampleSize === undefined ? (own.alternative ?? '') : `${own.sampleSize} ${own.alternative}`;
    let settings = resolved.get(key);
    if (!settings)
      resolved.set(key, (settings = { ...resolveSettings(flatten(stack, own)), rounding: stack.rounding }));
    return settings;
  };
}

/** As `sharedSettingsLookup`, with the count behind the file's own p where that is small and can be trusted. */
export function settingsLookup(stack: LayerStack): (test: OwnSettings & Partial<InputTest>) => FitSettings {
  const sharedOf = sharedSettingsLookup(stack);
  const counting = stack.evidence?.counting;
  // A re-fit may count in another way than the tool did.
  if (!counting || conventionKey(resolveSettings(flatten(stack))) !== conventionKey(counting.of)) return sharedOf;
  return (test) => {
    const [settings, { reported, permuted }] = [sharedOf(test), test];
    if (!reported || !permuted || reported.kind === 'below' || !(reported.value < settings.screen)) return settings;
    const sides = doublesTail(settings) ? 2 : 1;
    const ofTail = { p: reported.value / sides, error: roundingError(reported.value, counting.precision) / sides };
    const reaching = countBehind(ofTail, permuted.length, counting.rules);
    return reaching === undefined
      ? settings
      : { ...settings, reportedCount: { reaching, permutations: permuted.length } };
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

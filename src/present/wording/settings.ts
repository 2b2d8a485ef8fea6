import { formatCount, formatNumber } from '../../study/notation';
import { findOption, type SettingsLayer } from '../../study/settings/options';
import { describeChoice } from './study';

function describeCut({ threshold, exceedances = NaN }: SettingsLayer): string {
  if (threshold !== undefined) return `threshold ${formatNumber(threshold)}`;
  return `top ${exceedances < 1 ? `${formatNumber(100 * exceedances)}%` : `${formatCount(exceedances)} values`}`;
}

/** A re-fit's settings for the screen: `top 100 values, estimator: Zhang–Stephens (zse)`. */
export function describeChanges(layer: SettingsLayer): string {
  const isCut = layer.thresholdRule === 'fixed' && (layer.threshold ?? layer.exceedances) !== undefined;
  const implied = isCut ? ['thresholdRule', 'threshold', 'exceedances', layer.method === 'gpd' && 'method'] : [];
  const others = Object.entries(layer)
    .filter(([key]) => !implied.includes(key))
    .map(([key, value]) => `${findOption(key)?.title.toLowerCase() ?? key}: ${describeChoice(findOption(key), value)}`);
  return [...(isCut ? [describeCut(layer)] : []), ...others].join(', ');
}

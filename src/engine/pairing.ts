import { ESTIMATORS } from './estimators/list';
import { METHODS } from './methods';
import type { FitSettings } from './settings';

/** Why these settings cannot be used together, if they cannot. */
export function pairingProblem(settings: FitSettings): string | undefined {
  const { constraint, finalGof } = settings;
  const { curve } = METHODS[settings.method];
  const estimator = ESTIMATORS.find(({ name }) => name === settings.estimator);
  if ((curve === 'gpd' || settings.method === 'auto') && estimator && !estimator.constrain && constraint !== 'none') {
    return (
      `The ${estimator.name} estimator cannot keep its end point past the observed value, as the constraint "${constraint}" needs. ` +
      'Choose another estimator, or the constraint "none".'
    );
  }
  if (curve === 'gamma' && finalGof !== 'none' && finalGof !== 'cvm') {
    return `The final test "${finalGof}" is for GPD fits only. With the Gamma approximation choose "cvm" or "none".`;
  }
  return undefined;
}

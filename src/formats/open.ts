import { addPermutations, openBatches } from './assemble/batches/open-batches';
import { openPair } from './assemble/open-pair';
import { type Dataset, pathsOf } from './dataset';
import type { OpenRequest } from './decode/input';
import { InputError } from './errors';
import { findFiles } from './io/find-files';

/** Reads a file with its companions: io → decode → detect → assemble. */
export async function openDataset(request: OpenRequest): Promise<Dataset> {
  const { companion } = request;
  const [found, added] = [await findFiles(pathsOf(companion), request), await findFiles(request.added ?? [], request)];
  const isSpread = found.length > 1 || found.some(({ isMatched }) => isMatched);
  if (isSpread && companion?.role === 'observed')
    throw new InputError(`The observed values must be in one file, which ${companion.path} is not.`);
  const dataset = await (isSpread ? openBatches(found, request) : openPair(request));
  const counted = new Set(found.map(({ path }) => path));
  const further = added.filter(({ path }) => !counted.has(path));
  return further.length > 0 ? addPermutations(dataset, further, request) : dataset;
}

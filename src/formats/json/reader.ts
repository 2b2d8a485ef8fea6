import type { Reader } from '../layouts/reader';
import { startsLikeJson } from './looks-like';

export const jsonReader: Reader = async (input) => {
  const text = input.text();
  if (!text || !startsLikeJson(text.head)) return undefined;
  const [{ parseJson }, { findContent }] = await Promise.all([import('./parse'), import('../objects/find-content')]);
  const { root, format } = parseJson(text, input.files);
  // Most JSON is no test result, so shapes alone prove nothing.
  return findContent(root, input, { format, trustShapes: false });
};

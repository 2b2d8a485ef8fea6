import { keep } from '../../engine/numeric/kept';
import type { InputTest } from '../../formats/dataset';

/** Added permutations give a few tests longer nulls. More kinds than this are not worth their memory. */
const MOST_KEPT = 4;

function isSameValues(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

const isSameMemory = (a: Float64Array, b: Float64Array): boolean =>
  a.buffer === b.buffer && a.byteOffset === b.byteOffset && a.length === b.length;

/** Where tests share a null, gives them all the same kept copy of it, which the engine then sorts and models once. */
export function nullSharer(isShared: boolean = false): (test: InputTest) => InputTest {
  if (!isShared) return (test) => test;
  const kept: Float64Array[] = [];
  const keptCopyOf = (values: Float64Array): Float64Array => {
    const known = kept.find((copy) => isSameValues(copy, values));
    if (known) return known;
    kept.unshift(keep(values.slice()));
    kept.splice(MOST_KEPT);
    return kept[0];
  };
  let last: { readonly given: Float64Array; readonly copy: Float64Array } | undefined;
  return (test) => {
    // A reader gives the same memory again only for the shared null itself, which spares comparing it for each test.
    if (!last || !isSameMemory(last.given, test.permuted))
      last = { given: test.permuted, copy: keptCopyOf(test.permuted) };
    return { ...test, permuted: last.copy };
  };
}

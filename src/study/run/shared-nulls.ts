import { keep } from '../../engine/numeric/kept';
import type { TestRecord } from '../../formats/dataset';

/** Added permutations give a few tests longer nulls. More kinds than this are not worth their memory. */
const MOST_KEPT = 4;

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Where tests share a null, gives them all the same kept copy of it, which the engine then sorts and models once. */
export function nullSharer(isShared: boolean = false): (test: TestRecord) => TestRecord {
  if (!isShared) return (test) => test;
  const kept: Float64Array[] = [];
  return (test) => {
    let permuted = kept.find((values) => Buffer.compare(bytesOf(values), bytesOf(test.permuted)) === 0);
    if (!permuted) {
      kept.unshift((permuted = keep(test.permuted.slice())));
      kept.splice(MOST_KEPT);
    }
    return { ...test, permuted };
  };
}

import { InputError, UnrecognizedError } from '../errors';
import { startsWith } from '../io/byte-source';
import { listZip } from '../io/zip';
import type { Input } from './input';
import { MATLAB_ADVICE, NPY_MAGIC, PARQUET_MAGIC, SAVEZ_ADVICE, startsLikeJson } from './signatures';
import type { Tree, Value } from './tree/value';
import type { Sheet } from './excel/xlsx';

/** What a file holds that is more than one table of text. */
export type Container = Tree | { readonly sheets: readonly Sheet[] };

/** For the files that start with one of the signatures. Its code is loaded only when one turns up. */
interface Decoder {
  readonly signatures: readonly string[];
  readonly decode: (input: Input) => Promise<Container>;
}

const tree = (format: string, signatures: readonly string[], read: (input: Input) => Promise<Value>): Decoder => ({
  signatures,
  decode: async (input) => ({ format, root: await read(input) }),
});

const refusal = (signatures: readonly string[], sentence: string): Decoder => ({
  signatures,
  decode: (input) => Promise.reject(new InputError(`${input.name} ${sentence}`)),
});

/** A .npz and an .xlsx are both zip files, and only their members tell them apart. */
async function decodeZip(input: Input): Promise<Container> {
  const members = listZip(input.source);
  if (members.some((member) => member.name === 'xl/workbook.xml'))
    return { sheets: await (await import('./excel/xlsx')).readSheets(input, members) };
  const arrays = members.filter((member) => member.name.endsWith('.npy') && !member.name.startsWith('__MACOSX/'));
  if (arrays.length > 0)
    return { format: 'NumPy .npz', root: await (await import('./numpy')).readNpz(input.source, arrays, input.files) };
  throw new UnrecognizedError(
    `${input.name} is a zip file, but neither a .npz nor an .xlsx. Unpack it, or save it as one of these.`,
  );
}

const DECODERS: readonly Decoder[] = [
  tree('NumPy .npy', [NPY_MAGIC], async ({ source }) => (await import('./numpy')).readNpy(source)),
  { signatures: ['PK\x03\x04', 'PK\x05\x06'], decode: decodeZip },
  tree('R .rds', ['X\n\0\0\0', 'B\n\x02\0', 'B\n\x03\0'], async ({ source }) =>
    (await import('./r/unserialize')).unserialize(source, false),
  ),
  tree('R .RData', ['RDX2\n', 'RDX3\n'], async ({ source }) =>
    (await import('./r/unserialize')).unserialize(source, true),
  ),
  tree('MATLAB .mat', ['MATLAB 5.0', 'MATLAB 7.'], async ({ source, files }) =>
    (await import('./matlab/mat')).readMat(source, files),
  ),
  tree('Parquet', [`${PARQUET_MAGIC}\x15`], async ({ source, files }) =>
    (await import('./parquet')).readParquet(source, files),
  ),
  refusal(
    ['\xd0\xcf\x11\xe0'],
    'is an old Excel .xls workbook, or one with a password. In Excel, save it as .xlsx or CSV without a password.',
  ),
  refusal(
    ['\x80\x02', '\x80\x03', '\x80\x04\x95', '\x80\x05\x95'],
    `is a Python pickle, which is never loaded. ${SAVEZ_ADVICE}`,
  ),
  refusal(['\x89HDF\r\n'], `is an HDF5 file, which cannot be read. ${SAVEZ_ADVICE} ${MATLAB_ADVICE}`),
  refusal(
    ['RDA2\n', 'RDA3\n', 'A\n2\n1', 'A\n2\n2', 'A\n3\n1', 'A\n3\n2'],
    'holds R data as text. Save it again without ascii = TRUE.',
  ),
  refusal(['# Created by Octave'], `is in Octave’s text format. ${MATLAB_ADVICE}`),
  refusal(['ARROW1'], 'is an Arrow (Feather) file. Save the table as Parquet or CSV.'),
  refusal(
    ['\x28\xb5\x2f\xfd'],
    'is compressed with zstd. Expand it with zstd -d; gzip, xz and bzip2 are read as they are.',
  ),
];

const decoderOf = ({ head }: Input): Decoder | undefined =>
  DECODERS.find(({ signatures }) => signatures.some((signature) => startsWith(head, signature)));

export const isContainer = (input: Input): boolean =>
  decoderOf(input) !== undefined || startsLikeJson(input.text()?.head ?? '');

/** Nothing for any text but JSON. */
export async function decodeContainer(input: Input): Promise<Container | undefined> {
  const decoder = decoderOf(input);
  if (decoder) return decoder.decode(input);
  const text = input.text();
  return text && startsLikeJson(text.head) ? (await import('./json/parse')).parseJson(text, input.files) : undefined;
}

import { InputError } from '../errors';
import type { Content, Input, Reader } from '../layouts/reader';
import type { Value } from '../objects/value';
import { startsWith } from './magic';
import { MATLAB_ADVICE, NPY_MAGIC, PARQUET_MAGIC, SAVEZ_ADVICE } from './signatures';

/** A reader for the files that start with one of the signatures. Its body is loaded only when one turns up. */
const reader =
  (signatures: readonly string[], read: (input: Input) => Promise<Content>): Reader =>
  (input) =>
    signatures.some((signature) => startsWith(input.head, signature)) ? read(input) : undefined;

const arrays = (format: string, signatures: readonly string[], decode: (input: Input) => Promise<Value>): Reader =>
  reader(signatures, async (input) =>
    (await import('./arrays-content')).arraysContent(await decode(input), input, format),
  );

const refusal = (signatures: readonly string[], sentence: string): Reader =>
  reader(signatures, (input) => Promise.reject(new InputError(`${input.name} ${sentence}`)));

export const binaryReaders: readonly Reader[] = [
  arrays('NumPy .npy', [NPY_MAGIC], async ({ source }) => (await import('./numpy/npy')).readNpy(source)),
  reader(['PK\x03\x04', 'PK\x05\x06'], async (input) => (await import('./zip-content')).zipContent(input)),
  arrays('R .rds', ['X\n\0\0\0', 'B\n\x02\0', 'B\n\x03\0'], async ({ source }) =>
    (await import('./r/unserialize')).unserialize(source, false),
  ),
  arrays('R .RData', ['RDX2\n', 'RDX3\n'], async ({ source }) =>
    (await import('./r/unserialize')).unserialize(source, true),
  ),
  arrays('MATLAB .mat', ['MATLAB 5.0', 'MATLAB 7.'], async ({ source, files }) =>
    (await import('./matlab/mat')).readMat(source, files),
  ),
  arrays('Parquet', [`${PARQUET_MAGIC}\x15`], async ({ source, files }) =>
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

// Writes NumPy's .npy format, version 1.0, and the zip archive of such files that is an .npz.
import { zipSync } from 'fflate';

const MAGIC = Buffer.from('\x93NUMPY\x01\x00', 'latin1');
const ALIGNMENT = 64;

function npy(type: string, shape: number[], data: ArrayBufferLike): Uint8Array {
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const length = Buffer.alloc(2);
  const before = MAGIC.length + length.length;
  const header = `${description.padEnd(Math.ceil((before + description.length + 1) / ALIGNMENT) * ALIGNMENT - before - 1)}\n`;
  length.writeUInt16LE(header.length);
  return Buffer.concat([MAGIC, length, Buffer.from(header), Buffer.from(data)]);
}

export function numberArray(values: number[], shape = [values.length]): Uint8Array {
  return npy('<f8', shape, Float64Array.from(values).buffer);
}

export function textArray(texts: string[]): Uint8Array {
  const width = Math.max(...texts.map((text) => text.length));
  const characters = texts.map((text) => text.padEnd(width, '\0')).join('');
  return npy(`<U${width}`, [texts.length], Uint32Array.from(characters, (character) => character.charCodeAt(0)).buffer);
}

export function npz(arrays: Record<string, Uint8Array>): Uint8Array {
  const members = Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes]));
  // A fixed date keeps the bytes the same from run to run.
  return zipSync(members, { mtime: new Date(1980, 0, 1) });
}

// Writers for the property tests, made from each format's description and sharing no code with the readers.
import zlib from 'node:zlib';

const SETTERS = {
  f8: 'setFloat64',
  f4: 'setFloat32',
  i1: 'setInt8',
  i2: 'setInt16',
  i4: 'setInt32',
  u4: 'setUint32',
  i8: 'setBigInt64',
};

export function pack(values, type, little) {
  const size = Number(type[1]);
  const view = new DataView(new ArrayBuffer(values.length * size));
  values.forEach((value, index) => view[SETTERS[type]](index * size, type === 'i8' ? BigInt(value) : value, little));
  return Buffer.from(view.buffer);
}

export function npy(values, shape, { type = 'f8', little = true, fortran = false, version = 1 } = {}) {
  const order = fortran ? 'True' : 'False';
  const header = `{'descr': '${little ? '<' : '>'}${type}', 'fortran_order': ${order}, 'shape': (${shape.join(', ')},), }\n`;
  const length = pack([header.length], version === 1 ? 'i2' : 'i4', true);
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.from([version, 0]),
    length,
    Buffer.from(header),
    pack(values, type, little),
  ]);
}

const ints = (...values) => pack(values, 'i4', false);
const chars = (text) => Buffer.concat([ints(0x8009, Buffer.byteLength(text)), Buffer.from(text)]);
const attribute = (name, value) => Buffer.concat([ints(0x402, 1), chars(name), value, ints(254)]);

export const r = {
  ints,
  strings: (texts) => Buffer.concat([ints(16, texts.length), ...texts.map(chars)]),
  reals: (values, dim) =>
    Buffer.concat([
      ints(dim ? 0x20e : 14, values.length),
      pack(values, 'f8', false),
      dim ? attribute('dim', ints(13, dim.length, ...dim)) : ints(),
    ]),
  list: (entries) =>
    Buffer.concat([
      ints(0x213, Object.keys(entries).length),
      ...Object.values(entries),
      attribute('names', r.strings(Object.keys(entries))),
    ]),
  file: (item) => Buffer.concat([Buffer.from('X\n'), ints(2, 0x40202, 0x20300), item]),
};

export function mat(variables, { little = true, compressed = false } = {}) {
  const element = (type, data) =>
    Buffer.concat([pack([type, data.length], 'u4', little), data, Buffer.alloc(type === 15 ? 0 : -data.length & 7)]);
  const header = Buffer.concat([Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124)), pack([0x0100, 0x4d49], 'i2', little)]);
  return Buffer.concat([
    header,
    ...Object.entries(variables).map(([name, { values, shape }]) => {
      const array = element(
        14,
        Buffer.concat([
          element(6, pack([6, 0], 'u4', little)),
          element(5, pack(shape, 'i4', little)),
          element(1, Buffer.from(name)),
          element(9, pack(values, 'f8', little)),
        ]),
      );
      return compressed ? element(15, zlib.deflateSync(array)) : array;
    }),
  ]);
}

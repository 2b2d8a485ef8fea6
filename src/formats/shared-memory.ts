/** Most web pages have no shared memory. The library starts no threads there, so ordinary memory will do. */
const CAN_SHARE = typeof SharedArrayBuffer === 'function';

export const sharedMemory = (bytes: number): ArrayBufferLike =>
  CAN_SHARE ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);

export const isShared = (memory: ArrayBufferLike): boolean => CAN_SHARE && memory instanceof SharedArrayBuffer;

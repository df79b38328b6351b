type Native = typeof import('@node-rs/crc32');

let native: Native | undefined;

/** Node has only the other CRC-32. The library is loaded at first use, so that an embedded venue needs no binary. */
export function crc32c(bytes: Buffer, from: number, to: number): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  native ??= require('@node-rs/crc32') as Native;
  return native.crc32c(bytes.subarray(from, to)) | 0;
}

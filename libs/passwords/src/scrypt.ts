import { scrypt } from 'node:crypto';

export interface Cost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

const KEY_BYTES = 32;
const MAX_WORK_BYTES = 128 * 2 ** 20;

export function isAffordable({ N, r, p }: Cost): boolean {
  const powerOfTwo = N >= 1024 && (N & (N - 1)) === 0;
  return powerOfTwo && r >= 2 && p >= 1 && 128 * N * r * p <= MAX_WORK_BYTES;
}

/** Node's pool has four threads, which files and DNS also need, so a storm of logons gets only two. */
const lanes: Promise<unknown>[] = [Promise.resolve(), Promise.resolve()];

export function deriveKey(password: string, salt: Buffer, cost: Cost): Promise<Buffer> {
  const derive = () =>
    new Promise<Buffer>((resolve, reject) => {
      scrypt(password, salt, KEY_BYTES, { ...cost, maxmem: 2 * MAX_WORK_BYTES }, (error, key) =>
        error ? reject(error) : resolve(key),
      );
    });
  const key = (lanes.shift() ?? Promise.resolve()).then(derive);
  lanes.push(key.catch(() => undefined));
  return key;
}

import { randomBytes, timingSafeEqual } from 'node:crypto';
import { type Cost, deriveKey, isAffordable } from './scrypt';

/** A hash is `scrypt:N:r:p:SALT:KEY`, which needs no quotes in YAML, a shell or a compose file. */
export const HASH_PREFIX = 'scrypt:';
const HASH = /^scrypt:(\d{1,7}):(\d{1,2}):(\d{1,2}):([\w-]{22}):([\w-]{43})$/;

/** 16 MiB and some tens of milliseconds, so that a failed gateway's logins can all come back quickly. */
const COST: Cost = { N: 16_384, r: 8, p: 1 };
const SALT_BYTES = 16;

function parseHash(text: string): { cost: Cost; salt: Buffer; key: Buffer } | undefined {
  const [, N, r, p, salt, key] = HASH.exec(text) ?? [];
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  if (salt === undefined || key === undefined || !isAffordable(cost)) return undefined;
  return { cost, salt: Buffer.from(salt, 'base64url'), key: Buffer.from(key, 'base64url') };
}

export function isPasswordHash(text: string): boolean {
  return parseHash(text) !== undefined;
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await deriveKey(password, salt, COST);
  return `${HASH_PREFIX}${COST.N}:${COST.r}:${COST.p}:${salt.toString('base64url')}:${key.toString('base64url')}`;
}

/** False also for a hash that is damaged, or would cost too much to check. */
export async function verifyPassword(password: string, hash: string): Promise<boolean> {
  const parsed = parseHash(hash);
  if (!parsed) return false;
  const matches = timingSafeEqual(await deriveKey(password, parsed.salt, parsed.cost), parsed.key);
  // HMAC pads its key with NULs, so scrypt alone cannot tell "secret" from "secret\0".
  return matches && !password.endsWith('\0');
}

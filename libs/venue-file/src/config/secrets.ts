import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { messageOf } from '@killcord/contracts';
import { atKey, type KeyPath, KeyProblem } from '../reading/key-problem';
import { readText } from '../reading/text';
import type { Secret } from './schema';

export function readSecret(secret: Secret, path: KeyPath): string {
  if (typeof secret === 'string') return secret;
  const value = process.env[secret.env];
  if (!value) throw new KeyProblem(path, `the environment variable ${secret.env} is empty or not set.`);
  return value;
}

/** For FIX, SAIL and HTTP headers, which have no agreed encoding beyond ASCII and drop outer spaces. */
export function readWireSecret(secret: Secret, path: KeyPath): string {
  const value = readSecret(secret, path);
  if (!/^[ -~]+$/.test(value) || value !== value.trim())
    throw new KeyProblem(path, 'must be printable ASCII, with no space at either end.');
  return value;
}

export function readPem(file: string, baseDir: string, path: KeyPath): string {
  const pem = atKey(path, () => readText(resolve(baseDir, file)));
  if (!pem.includes('-----BEGIN ')) throw new KeyProblem(path, `${file} is not a PEM file.`);
  return pem;
}

export function readKeyPair(
  files: { cert: string; key: string },
  baseDir: string,
  path: KeyPath,
): { cert: string; key: string } {
  const cert = readPem(files.cert, baseDir, [...path, 'cert']);
  const key = readPem(files.key, baseDir, [...path, 'key']);
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new KeyProblem(
      path,
      `${files.cert} and ${files.key} are not a certificate and its unencrypted key (${messageOf(error)}).`,
    );
  }
  return { cert, key };
}

import { createHash } from 'node:crypto';
import type { SnapshotHeader } from '@killcord/replica';

interface Part {
  readonly part: string;
  readonly rows?: readonly unknown[];
  readonly login?: string;
  readonly ids?: readonly string[];
}

const DIGEST_BYTES = 6;

function sortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A sum of hashes for each table of a partition's state, so that the order of rows and keys does not count. */
export class StateDigest {
  private readonly sums = new Map<string, number>();

  constructor({ position, command, writers }: SnapshotHeader) {
    this.addRow('position', { position, command });
    for (const writer of writers) this.addRow('writers', writer);
  }

  add(part: unknown): void {
    const { part: table, rows, login, ids } = part as Part;
    if (ids) for (const id of ids) this.addRow(table, `${login} ${id}`);
    else for (const row of rows ?? [part]) this.addRow(table, row);
  }

  /** The names of the tables that differ. */
  differences(other: StateDigest): string[] {
    const tables = new Set([...this.sums.keys(), ...other.sums.keys()]);
    return [...tables].filter((table) => this.sums.get(table) !== other.sums.get(table));
  }

  private addRow(table: string, row: unknown): void {
    const hash = createHash('sha1').update(JSON.stringify(row, sortedKeys)).digest();
    const sum = (this.sums.get(table) ?? 0) + hash.readUIntBE(0, DIGEST_BYTES);
    this.sums.set(table, sum % 2 ** (8 * DIGEST_BYTES));
  }
}

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '@killcord/contracts';
import { asError } from '../errors';
import { lockFolder } from '../folder-lock';
import type { Log, LogSource } from '../log';
import { EmbeddedConnection } from './connection';
import type { LocalGroup } from './groups';
import { Store } from './store';

export interface EmbeddedLogOptions {
  /** Reads and follows a folder that another process may be writing, and changes nothing in it. */
  readonly readOnly?: boolean;
  /** The size at which a partition begins a new file. */
  readonly segmentBytes?: number;
}

const SEGMENT_BYTES = 4 << 20;

/** The log as files in `dir`. What is appended survives a killed process, but not always a power cut. */
export async function openEmbeddedLog(dir: string, options: EmbeddedLogOptions = {}): Promise<LogSource> {
  const { readOnly = false, segmentBytes = SEGMENT_BYTES } = options;
  const topicsDir = join(dir, 'topics');
  if (readOnly && !existsSync(topicsDir)) throw new UserError(`There is no log in ${dir}.`);
  const lock = readOnly ? undefined : await lockFolder(dir);
  const store = new Store(topicsDir, { readOnly, segmentBytes });
  const groups = new Map<string, LocalGroup>();
  const connections = new Set<Log>();
  let closed = false;

  function connect(): Log {
    const connection: Log = new EmbeddedConnection(store, groups, () => connections.delete(connection));
    connections.add(connection);
    if (closed) void connection.close();
    return connection;
  }

  async function close(): Promise<void> {
    closed = true;
    await Promise.all([...connections].map((connection) => connection.close()));
    store.close();
    lock?.release();
  }

  try {
    if (!readOnly) store.openAll();
  } catch (error) {
    await close();
    if (error instanceof UserError) throw error;
    throw new UserError(`The log in ${dir} cannot be opened: ${asError(error).message}`);
  }
  return { connect, close };
}

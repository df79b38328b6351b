import { formatPath, type KeyPath, KeyProblem } from '../reading/key-problem';

/** Returns a check that refuses an id the second time that it sees it. */
export function uniqueIds(kind: string): (id: string, path: KeyPath) => void {
  const seen = new Map<string, KeyPath>();
  return (id, path) => {
    const first = seen.get(id);
    if (first)
      throw new KeyProblem(path, `duplicate ${kind} ${id}, which is already at ${formatPath(first)}.`);
    seen.set(id, path);
  };
}

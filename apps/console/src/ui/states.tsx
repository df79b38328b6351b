import type { ReactNode } from 'react';
import type { Query } from '../live/use-query';

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

/** Shows a query's answer, its error, or both when the answer is from before the error. */
export function Loaded<T>({ query, children }: { query: Query<T>; children: (data: T) => ReactNode }) {
  const { data, error } = query;
  return (
    <>
      {error && (
        <p className="note bad query-error" role="alert">
          {error}
        </p>
      )}
      {data === undefined ? !error && <p className="empty loading">Loading…</p> : children(data)}
    </>
  );
}

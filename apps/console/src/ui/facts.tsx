import type { ReactNode } from 'react';

/** Labelled values. Those that are undefined are left out. */
export function Facts({ of }: { of: Readonly<Record<string, ReactNode>> }) {
  const given = Object.entries(of).filter(([, value]) => value !== undefined);
  return (
    <dl className="facts">
      {given.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

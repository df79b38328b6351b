import type { BookView, Level } from '@killcord/api';
import { grouped } from '../ui/wording';

/** So many rows are always drawn, so that what is below does not jump as levels come and go. */
const LEAST_ROWS = 5;

function Size({ level, largest, side }: { level?: Level; largest: number; side: 'bid' | 'ask' }) {
  return (
    <td className={`size ${side}`} style={{ backgroundSize: `${(100 * (level?.size ?? 0)) / largest}% 70%` }}>
      {level && grouped(level.size)}
    </td>
  );
}

export function Depth({ book: { bids, asks } }: { book: BookView }) {
  const largest = Math.max(1, ...[...bids, ...asks].map(({ size }) => size));
  const rows = Array.from({ length: Math.max(bids.length, asks.length, LEAST_ROWS) }, (_, row) => row);
  return (
    <table className="depth" aria-label="Book">
      <thead>
        <tr>
          {['Bid size', 'Bid', 'Ask', 'Ask size'].map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row}>
            <Size level={bids[row]} largest={largest} side="bid" />
            <td className="buy">
              {bids[row]?.price ?? (row === 0 && <span className="muted">No bids</span>)}
            </td>
            <td className="sell">
              {asks[row]?.price ?? (row === 0 && <span className="muted">No offers</span>)}
            </td>
            <Size level={asks[row]} largest={largest} side="ask" />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

import { href } from './address';

export function OrderLink({ id }: { id: string }) {
  return (
    <a className="id" href={href('orders', id)}>
      {id}
    </a>
  );
}

export function SeriesLink({ symbol }: { symbol: string }) {
  return (
    <a className="id quiet" href={href('market', symbol)}>
      {symbol}
    </a>
  );
}

import { useEffect } from 'react';
import { useQuery } from '../live/use-query';
import { href, replaceAddress, useAddress } from '../navigation/address';
import { Panel } from '../ui/panel';
import { Empty } from '../ui/states';
import { BookPanel } from './book-panel';
import { SeriesPicker } from './series-picker';
import { TradesPanel } from './trades-panel';

/** Goes to a series in which something is happening, if there is one. */
function NonePicked() {
  const { params } = useAddress();
  const { data } = useQuery(
    (api, signal) => api.series({ underlying: params.underlying, active: 'true', limit: 1 }, signal),
    { follows: [] },
  );
  const symbol = data?.[0]?.symbol;
  useEffect(() => {
    if (symbol) replaceAddress(href('market', symbol, params));
  }, [symbol, params]);
  return (
    <Panel title="Book">
      <Empty title="Pick a series">You will see its book, away quotes and trades.</Empty>
    </Panel>
  );
}

export function MarketView() {
  const { item } = useAddress();
  return (
    <div className="split market-view">
      <SeriesPicker />
      {item ? (
        <div className="split series-view" key={item}>
          <BookPanel symbol={item} />
          <TradesPanel symbol={item} />
        </div>
      ) : (
        <NonePicked />
      )}
    </div>
  );
}

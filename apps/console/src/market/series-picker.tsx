import { useMemo } from 'react';
import { useQuery } from '../live/use-query';
import { useClassNames } from '../live/use-venue';
import { href, useAddress } from '../navigation/address';
import { CheckFilter, SelectFilter, TextFilter } from '../ui/filters';
import { PAGE_SIZE, Pager, usePage } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { named, searchSeries } from './series-search';

const ACTIVE_EVERY_MS = 5000;

/** The list is fetched once and searched here, so typing costs the venue nothing. One page of it is drawn. */
export function SeriesPicker() {
  const { item, params } = useAddress();
  const page = usePage();
  const inputs = { underlying: params.underlying, active: params.active ? ('true' as const) : undefined };
  const query = useQuery(
    async (api, signal) => (await api.series(inputs, signal)).map(({ symbol }) => named(symbol)),
    {
      inputs,
      ...(inputs.active ? { follows: ['orders'], restMs: ACTIVE_EVERY_MS } : { follows: ['series'] }),
    },
  );
  const found = useMemo(
    () => searchSeries(query.data ?? [], params.search ?? ''),
    [query.data, params.search],
  );
  const shown = found.slice(page.offset, page.offset + PAGE_SIZE);
  return (
    <Panel
      title="Series"
      filters={
        <>
          <TextFilter param="search" label="Find a series" placeholder="spy jun 590 call" />
          <SelectFilter param="underlying" label="Class" options={useClassNames()} />
          <CheckFilter param="active" label="Only with a book or trades" />
        </>
      }
      footer={<Pager page={page} ahead={found.length - page.offset} total={found.length} />}
    >
      <Loaded query={query}>
        {() =>
          shown.length === 0 ? (
            <Empty title="No series matches">Try a root, month, strike, call or put, or an OSI symbol.</Empty>
          ) : (
            <ul className="picks" aria-busy={query.stale}>
              {shown.map(({ symbol, name }) => (
                <li key={symbol}>
                  <a href={href('market', symbol, params)} title={symbol} aria-current={symbol === item}>
                    {name}
                  </a>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Panel>
  );
}

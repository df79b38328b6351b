import { type OrderQuery, OrderStatus } from '@killcord/api';
import { Duration } from '@killcord/contracts';
import { useClassNames } from '../live/use-venue';
import { changeParams, oneOf, type Params, useAddress } from '../navigation/address';
import { SelectFilter, TextFilter } from '../ui/filters';
import { capitalised, DURATIONS } from '../ui/wording';

const STATUSES = ['open', 'ended', ...OrderStatus.options] as const;

/** Filters that other views link to, and that have no control of their own. */
const LINKED = ['firm', 'series', 'connection'] as const;

export function orderFilter(params: Params): OrderQuery {
  const { underlying, firm, series, connection } = params;
  return {
    search: params.search?.trim() || undefined,
    login: params.login?.trim() || undefined,
    status: oneOf(STATUSES, params.status),
    duration: oneOf(Duration.options, params.duration),
    underlying,
    firm,
    series,
    connection,
  };
}

export function OrderFilters() {
  const { params } = useAddress();
  return (
    <>
      <TextFilter
        param="search"
        label="Search"
        placeholder="Order id, client id, login, firm or symbol"
        size={36}
      />
      <TextFilter param="login" label="Login" placeholder="Exact" size={10} />
      <SelectFilter param="underlying" label="Class" options={useClassNames()} />
      <SelectFilter
        param="status"
        label="Status"
        options={STATUSES.map((status) => [status, capitalised(status)] as const)}
      />
      <SelectFilter param="duration" label="Duration" options={Object.entries(DURATIONS)} />
      <SelectFilter param="sort" label="Sort" any="Newest first" options={[['oldest', 'Oldest first']]} />
      {LINKED.filter((name) => params[name]).map((name) => (
        <button
          key={name}
          className="chip"
          aria-label={`Remove the filter on ${name} ${params[name]}`}
          onClick={() => changeParams({ [name]: undefined, page: undefined })}
        >
          {capitalised(name)} {params[name]} ×
        </button>
      ))}
    </>
  );
}

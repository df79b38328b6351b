import type { OrderView, Withdrawn } from '@killcord/api';
import { useState } from 'react';
import type { Confirmation } from '../confirm/confirmation';
import { useQuery } from '../live/use-query';
import { useClassNames } from '../live/use-venue';
import { CheckField, SelectField } from '../ui/fields';
import { Loaded } from '../ui/states';
import { counted, grouped } from '../ui/wording';

const COUNT_UP_TO = 1000;

type Owner = { firm: string } | { login: string };

function result({ cancelled, pending, refusals }: Withdrawn): string {
  const away =
    pending > 0 ? [`${counted(pending, 'order')} will be cancelled on return from an away market.`] : [];
  return [`Cancelled ${counted(cancelled, 'order')}.`, ...away, ...refusals].join(' ');
}

function WithdrawalFields({ owner }: { owner: Owner }) {
  const [underlying, setUnderlying] = useState('');
  const inputs = {
    ...owner,
    underlying: underlying || undefined,
    status: 'open',
    limit: COUNT_UP_TO + 1,
  } as const;
  const query = useQuery((api, signal) => api.orders(inputs, signal), {
    inputs,
    follows: ['orders'],
    restMs: 1000,
  });
  return (
    <>
      <SelectField
        label="Class"
        name="underlying"
        any="Every class"
        options={useClassNames()}
        onChange={({ target }) => setUnderlying(target.value)}
      />
      <CheckField label="Withdraw its quotes too" name="quotes" />
      <Loaded query={query}>
        {({ length }) => (
          <p className="note warn wide">
            As things stand, that is{' '}
            {length > COUNT_UP_TO
              ? `more than ${grouped(COUNT_UP_TO)} open orders`
              : counted(length, 'open order')}
            .
          </p>
        )}
      </Loaded>
    </>
  );
}

export function withdrawingAll(owner: Owner): Confirmation {
  return {
    title: `Withdraw the orders of ${'firm' in owner ? `firm ${owner.firm}` : owner.login}?`,
    consequence:
      'Its open orders of every duration are cancelled, and it is sent a notice for each. One that is away is cancelled on return (R3). This cannot be undone.',
    fields: <WithdrawalFields owner={owner} />,
    verb: 'Withdraw',
    dangerous: true,
    run: async (api, form) =>
      result(
        await api.withdraw({
          ...owner,
          underlying: form.optional('underlying'),
          quotes: form.checked('quotes'),
        }),
      ),
  };
}

export function withdrawingOrder({ orderId, login, side, series }: OrderView): Confirmation {
  return {
    title: `Withdraw order ${orderId}?`,
    consequence: `What is open of this order to ${side} ${series} is cancelled, and ${login} is sent a notice. If it is away, it is cancelled on return (R3). This cannot be undone.`,
    verb: 'Withdraw',
    dangerous: true,
    run: async (api) => result(await api.withdraw({ orderId })),
  };
}

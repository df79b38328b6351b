import type { Confirmation } from '../confirm/confirmation';
import { CheckField, SelectField, TextField } from '../ui/fields';

export function quotingAway(markets: readonly string[], symbol?: string): Confirmation {
  return {
    title: 'Set an away quote',
    consequence:
      "It replaces the simulated market's quote, and a side left empty is withdrawn. An incoming order that would trade through it is exposed, and may then be routed there (N1, N2).",
    fields: (
      <>
        <SelectField label="Market" name="market" options={markets} />
        <TextField label="Series" name="symbol" placeholder="OSI symbol" defaultValue={symbol} required />
        <TextField label="Bid" name="bid" inputMode="decimal" />
        <TextField label="Bid size" name="bidSize" type="number" min={0} defaultValue={10} />
        <TextField label="Ask" name="ask" inputMode="decimal" />
        <TextField label="Ask size" name="askSize" type="number" min={0} defaultValue={10} />
      </>
    ),
    verb: 'Set quote',
    run: (api, form) =>
      api.setAwayQuote({
        market: form.text('market'),
        symbol: form.text('symbol').toUpperCase(),
        bid: form.optional('bid'),
        bidSize: form.number('bidSize'),
        ask: form.optional('ask'),
        askSize: form.number('askSize'),
      }),
  };
}

export function changingBehaviour(market: string): Confirmation {
  return {
    title: `Set how ${market} answers`,
    consequence:
      'This replaces all of its earlier behaviour. A long delay keeps routed orders away, where a trigger spares them (S8).',
    fields: (
      <>
        <TextField label="Delay, ms" name="delayMs" type="number" min={0} defaultValue={0} />
        <TextField
          label="Most that it fills of an order"
          name="maxFill"
          type="number"
          min={0}
          placeholder="No limit"
        />
        <CheckField label="Reject every order" name="reject" />
      </>
    ),
    verb: 'Set behaviour',
    run: (api, form) =>
      api.setAwayBehaviour({
        market,
        delayMs: form.number('delayMs'),
        maxFill: form.number('maxFill'),
        reject: form.checked('reject'),
      }),
  };
}

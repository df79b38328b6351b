import { changeBody, orderBody } from './fix/requests';
import { orderEntry } from './sail/drafts';

const buy = { series: 'SPY250620C00590000', side: 'buy', quantity: 10, price: '1.25' };

test.each([{ duration: 'Session' }, { side: 'BUY' }, { account: 'mm' }, { type: 'stop' }])(
  '%j is refused, never left out',
  (terms) => {
    expect(() => orderBody('A', { ...buy, ...terms })).toThrow('is not one of');
    expect(() =>
      orderEntry({ ...buy, series: { sailGroup: '01', sailInstrument: '0001' }, ...terms }),
    ).toThrow('is not one of');
    expect(() => changeBody('B', 'A', { ...buy, ...terms })).toThrow('is not one of');
  },
);

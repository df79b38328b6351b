import { brokerSeriesFields, readBrokerSeries } from './away';

test.each(['SPY250620C00590000', 'F250103P00000500', 'SPXW251231P05432125', 'AAPL1250620C99999999'])(
  '%s is read back from its fields',
  (series) => expect(readBrokerSeries(new Map(brokerSeriesFields(series)))).toBe(series),
);

test.each([
  [{ 205: '3', 202: '0012.5000' }, 'SPY250603C00012500'],
  [{ 55: 'SPY   250620P00590000' }, 'SPY250620P00590000'],
  [{ 205: '31' }, undefined],
  [{ 201: '2' }, undefined],
  [{ 202: '1.0005' }, undefined],
  [{ 202: undefined }, undefined],
])('fields with %j name %s', (changes, series) => {
  const fields = { ...Object.fromEntries(brokerSeriesFields('SPY250620C00590000')), ...changes };
  expect(readBrokerSeries({ get: (tag) => fields[tag] })).toBe(series);
});

import type { VenueFileInput } from '../config/schema';
import { sampleSeries } from './sample-series';

/** The venue that runs when no file is given. */
export function demoVenueFile(now: Date): VenueFileInput {
  const series = (root: string, strikes: number[]) => sampleSeries(root, strikes, now, 2);
  return {
    instances: { gateway: 2, matching: 2 },
    awayMarkets: [{ id: 'AWAY1' }, { id: 'AWAY2' }],
    drills: true,
    simulatedTrading: true,
    classes: [
      { underlying: 'SPY', ticks: 'all-penny', series: series('SPY', [580, 585, 590, 595, 600]) },
      { underlying: 'AAPL', ticks: 'penny', series: series('AAPL', [205, 210, 215]) },
      { underlying: 'XYZ', ticks: 'standard', series: series('XYZ', [45, 50, 55]) },
    ],
    firms: [
      {
        id: '0101',
        logins: [
          { id: 'ALPHA1', protocol: 'fix' },
          { id: 'ALPHA2', protocol: 'fix' },
          { id: 'ALPHA3', protocol: 'fix', statuses: 'box' },
          { id: 'ALPHAS', protocol: 'sail', traders: ['0101T001'] },
        ],
      },
      {
        id: '0202',
        tradePrevention: true,
        logins: [
          { id: 'BRAVO1', protocol: 'fix' },
          { id: 'BRAVOS', protocol: 'sail', traders: ['0202T001'] },
        ],
      },
      { id: '0901', logins: [{ id: 'SIMMAKER', protocol: 'sail', traders: ['0901T001'] }] },
      { id: '0902', logins: [{ id: 'SIMTAKER', protocol: 'fix' }] },
    ],
  };
}

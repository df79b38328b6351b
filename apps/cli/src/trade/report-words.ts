import type { FixMessage } from '@killcord/client';
import { plain } from '../output/print';

const STATUSES: Record<string, string> = {
  '0': 'open',
  '1': 'part filled',
  '2': 'filled',
  '4': 'cancelled',
  '5': 'changed',
  '6': 'cancel pending',
  '8': 'rejected',
  C: 'expired',
  I: 'cancelled by a trigger',
  T: 'cancelled by trade prevention',
  M: 'cancelled by market operations',
  P: 'exposed',
  L: 'routed',
  Q: 'directed',
};

/** An ExecutionReport, or a refusal, in a line. */
export function reportInWords(report: FixMessage): string {
  const why = report.get(58) === undefined ? '' : ` ${report.get(58)}`;
  if (report.type !== '8') return plain(`${report.get(41) ?? 'Request'} refused.${why}`);
  // The answer to a mass status that finds nothing.
  if (report.get(20) === '3' && report.get(37) === 'NONE') return plain(`${report.get(58)}.`);
  const side = report.get(54) === '1' ? 'buy' : 'sell';
  // A rejection also leaves out a price that could not be read.
  const price = report.get(44) ?? (report.get(39) === '8' ? undefined : 'market');
  const terms = `${side} ${report.get(38)}${price === undefined ? '' : ` at ${price}`}`;
  const status = report.get(150) === '5' ? 'changed' : STATUSES[report.get(39) ?? ''];
  const fill = Number(report.get(32)) > 0 ? ` ${report.get(32)} at ${report.get(31)}` : '';
  return plain(`${report.get(11)} (${terms}): ${status}${fill}, ${report.get(151)} open.${why}`);
}

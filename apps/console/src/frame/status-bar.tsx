import { useVenue } from '../live/use-venue';
import { href } from '../navigation/address';
import { counted } from '../ui/wording';

export function StatusBar() {
  const { compId, tradingDate, time, drills, counts, alerts, classes } = useVenue((now) => now.overview);
  const open = classes.filter(({ state }) => state === 'open').length;
  return (
    <footer className="status-bar">
      <strong>{compId}</strong>
      <span>Trading date {tradingDate}</span>
      <span className={open < classes.length ? 'warn' : undefined}>
        {open} of {counted(classes.length, 'class', 'classes')} open
      </span>
      <span>{counted(counts.connections, 'connection')}</span>
      <span>{counted(counts.openOrders, 'open order')}</span>
      <span>{counted(counts.sessionOrders, 'Session Order')}</span>
      <span>{counted(counts.trades, 'trade')}</span>
      {alerts.length > 0 && (
        <a className="warn" href={href('operations', 'alerts')}>
          {counted(alerts.length, 'alert')}
        </a>
      )}
      <span className="push">Drills {drills ? 'on' : 'off'}</span>
      <span>{time.slice(11, 19)} UTC</span>
    </footer>
  );
}

import { href, useAddress } from '../navigation/address';
import { Empty } from '../ui/states';
import { ActionsPage } from './actions-page';
import { AlertsPage } from './alerts-page';
import { AwayPage } from './away-page';
import { ClassesPage } from './classes-page';
import { ExportPage } from './export-page';
import { FirmsPage } from './firms-page';
import { LoginsPage } from './logins-page';
import { TradersPage } from './traders-page';

const PAGES = [
  { name: 'classes', title: 'Classes', Page: ClassesPage },
  { name: 'firms', title: 'Firms', Page: FirmsPage },
  { name: 'logins', title: 'Logins', Page: LoginsPage },
  { name: 'traders', title: 'Traders', Page: TradersPage },
  { name: 'away', title: 'Away markets', Page: AwayPage },
  { name: 'actions', title: 'Actions log', Page: ActionsPage },
  { name: 'alerts', title: 'Alerts', Page: AlertsPage },
  { name: 'export', title: 'Export', Page: ExportPage },
];

export function OperationsView() {
  const { item = 'classes' } = useAddress();
  const shown = PAGES.find(({ name }) => name === item);
  return (
    <div className="split operations-view">
      <nav className="panel" aria-label="Operations">
        <ul className="picks">
          {PAGES.map(({ name, title }) => (
            <li key={name}>
              <a href={href('operations', name)} aria-current={name === item}>
                {title}
              </a>
            </li>
          ))}
        </ul>
      </nav>
      {shown ? <shown.Page /> : <Empty title="No such page">Choose one from the list.</Empty>}
    </div>
  );
}

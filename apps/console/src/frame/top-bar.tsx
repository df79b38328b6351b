import { href, useAddress } from '../navigation/address';
import { signOut } from '../session/credentials';
import { Brand } from './brand';
import { LinkLight } from './link-state';
import { ThemePicker } from './theme-picker';
import { VIEWS } from './views';

export function TopBar() {
  const { view } = useAddress();
  return (
    <header className="top-bar">
      <Brand />
      <nav className="tabs" aria-label="Views">
        {VIEWS.map(({ name, title }) => (
          <a key={name} href={href(name)} aria-current={name === view ? 'page' : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <LinkLight />
      <ThemePicker />
      <button onClick={() => signOut()}>Sign out</button>
    </header>
  );
}

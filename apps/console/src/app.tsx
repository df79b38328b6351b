import { useEffect, useMemo } from 'react';
import { Frame } from './frame/frame';
import { VenueContext } from './live/use-venue';
import { VenueLink } from './live/venue-link';
import { credentials, signOut } from './session/credentials';
import { SignIn } from './session/sign-in';
import { useCell } from './ui/cell';

const REFUSED =
  'The venue refused the token. Unless its venue file sets one, it makes a new token at each start.';

function SignedIn({ token }: { token: string }) {
  const link = useMemo(() => new VenueLink(token, () => signOut(REFUSED)), [token]);
  useEffect(() => link.open(), [link]);
  return (
    <VenueContext value={link}>
      <Frame />
    </VenueContext>
  );
}

export function App() {
  const { token, problem } = useCell(credentials);
  return token ? <SignedIn key={token} token={token} /> : <SignIn problem={problem} />;
}

import { UserError } from '@killcord/contracts';
import { isPasswordHash } from '@killcord/passwords';
import type { LoginConfig, VenueConfig } from '@killcord/venue-file';

export function loginIn(config: VenueConfig, id: string): LoginConfig | undefined {
  return config.firms.flatMap(({ logins }) => logins).find((login) => login.id === id);
}

/** The password that the venue file gives the login, if any. */
export function passwordOf(config: VenueConfig, id: string): string | undefined {
  const password = loginIn(config, id)?.password;
  if (password === undefined || !isPasswordHash(password)) return password;
  throw new UserError(`The venue file has only a hash of the password of ${id}: pass it as "password".`);
}

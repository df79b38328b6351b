import { HASH_PREFIX, isPasswordHash } from '@killcord/passwords';
import { type KeyPath, KeyProblem } from '../reading/key-problem';
import type { Secret, VenueFile } from './schema';
import { readWireSecret } from './secrets';
import { uniqueIds } from './unique';
import type { FirmConfig, LoginConfig } from './venue-config';

const SAIL_WIDTHS = { login: 8, password: 8, firm: 4, trader: 8 };

function readPassword(secret: Secret, path: KeyPath): string {
  const password = readWireSecret(secret, path);
  if (password.startsWith(HASH_PREFIX) && !isPasswordHash(password))
    throw new KeyProblem(path, 'is a damaged hash. Make it again with `killcord password`.');
  return password;
}

function checkSailWidths({ id, password = '', traders }: LoginConfig, firm: string, path: KeyPath): void {
  if (firm.length !== SAIL_WIDTHS.firm)
    throw new KeyProblem(
      [...path.slice(0, 2), 'id'],
      `${firm} has the SAIL login ${id}, so its id must be ${SAIL_WIDTHS.firm} characters, as in "0101".`,
    );
  if (id.length > SAIL_WIDTHS.login)
    throw new KeyProblem(
      [...path, 'id'],
      `${id} is too long: a SAIL login has at most ${SAIL_WIDTHS.login} characters.`,
    );
  if (password.length > SAIL_WIDTHS.password && !isPasswordHash(password))
    throw new KeyProblem(
      [...path, 'password'],
      `is too long: a SAIL password has at most ${SAIL_WIDTHS.password} characters.`,
    );
  const checkUnique = uniqueIds('trader');
  traders.forEach((trader, index) => {
    const at = [...path, 'traders', index];
    checkUnique(trader, at);
    if (trader.length !== SAIL_WIDTHS.trader || !trader.startsWith(firm))
      throw new KeyProblem(
        at,
        `${trader} must be ${SAIL_WIDTHS.trader} characters and start with its firm, as in "${firm}T001".`,
      );
  });
}

export function readFirms({ firms }: VenueFile): FirmConfig[] {
  const checkFirm = uniqueIds('firm');
  const checkLogin = uniqueIds('login');
  return firms.map((firm, index) => {
    checkFirm(firm.id, ['firms', index, 'id']);
    const logins = firm.logins.map(({ password, ...rest }, position) => {
      const path = ['firms', index, 'logins', position];
      checkLogin(rest.id, [...path, 'id']);
      const login = { ...rest, password: password && readPassword(password, [...path, 'password']) };
      if (login.protocol === 'sail') checkSailWidths(login, firm.id, path);
      return login;
    });
    return { ...firm, logins };
  });
}

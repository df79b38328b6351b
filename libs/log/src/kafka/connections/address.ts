import { UserError } from '@killcord/contracts';

export function parseAddress(address: string): { host: string; port: number } {
  const [, bracketed, plain, digits] = /^(?:\[([\da-f:.]+)\]|([^\s:/]+)):(\d+)$/i.exec(address) ?? [];
  const host = bracketed ?? plain;
  const port = Number(digits);
  if (!host || port < 1 || port > 65_535)
    throw new UserError(`"${address}" is not a Kafka broker's HOST:PORT.`);
  return { host, port };
}

export function addressOf({ host, port }: { host: string; port: number }): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

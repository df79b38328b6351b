import { type AddressInfo, createServer, type Server } from 'node:net';
import { UserError } from '@killcord/contracts';

export const LOOPBACK = '127.0.0.1';

function listen(port: number): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    server.once('error', (error: NodeJS.ErrnoException) => {
      const problem = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${error.message})`;
      reject(new UserError(`Port ${port}, for the local Kafka, ${problem}: free it, or choose another.`));
    });
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}

/** Checks that the ports are free, and picks one for each 0. */
export async function freePorts(wanted: readonly number[]): Promise<number[]> {
  const servers: Server[] = [];
  try {
    for (const port of wanted) servers.push(await listen(port));
    return servers.map((server) => (server.address() as AddressInfo).port);
  } finally {
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  }
}

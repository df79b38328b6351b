import { X509Certificate } from 'node:crypto';
import * as http from 'node:http';
import * as https from 'node:https';
import { Readable } from 'node:stream';
import type { ConnectionOptions } from 'node:tls';

/** TLS options that accept this certificate and no other, whoever signed it and whatever name it bears. */
export function trustOnly(cert: string): ConnectionOptions {
  const { fingerprint256 } = new X509Certificate(cert);
  return {
    ca: cert,
    allowPartialTrustChain: true,
    checkServerIdentity: (_host, peer) =>
      peer.fingerprint256 === fingerprint256 ? undefined : new Error("That is not this venue's certificate"),
  };
}

/** Enough of `fetch` for the API client. Node's own can neither be given a certificate nor be closed. */
export function ownFetch(tls: ConnectionOptions | undefined): { fetch: typeof fetch; close(): void } {
  const agent = tls ? new https.Agent({ ...tls, keepAlive: true }) : new http.Agent({ keepAlive: true });
  const send = (url: string, { method, headers, body, signal }: RequestInit) =>
    new Promise<Response>((resolve, reject) => {
      const options = { method, headers: headers as Record<string, string>, agent };
      (tls ? https : http)
        .request(url, { ...options, signal: signal ?? undefined }, (answer) => {
          const init = { status: answer.statusCode, statusText: answer.statusMessage };
          resolve(new Response(Readable.toWeb(answer) as ReadableStream, init));
        })
        .on('error', reject)
        .end(body);
    });
  return { fetch: send as typeof fetch, close: () => agent.destroy() };
}

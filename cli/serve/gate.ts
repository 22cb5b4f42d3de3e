// Decides who may reach the loopback host: other programs and web pages on this machine can all connect to its port.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export function newSecret(): string {
  return randomBytes(24).toString('base64url');
}

export function sameSecret(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * Whether a request names this server and comes from its own page, or from no page. The Host check stops a site whose
 * name has been pointed at the loopback address.
 */
export function isAddressedLocally({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return host !== undefined && hosts.includes(host) && (origin === undefined || origin === `http://${host}`);
}

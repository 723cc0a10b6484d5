import { isIP, isIPv6 } from 'node:net';
import express, { type Request } from 'express';
import { quote } from '../formats/problem.js';
import { PhenokbError } from '../platform/errors.js';

const RANGES = ['loopback', 'linklocal', 'uniquelocal'];

/** The setting as Express takes it. */
export function trustedProxies(given: readonly string[]): string[] {
  return [given].flat().map((value) => {
    const text = String(value).trim();
    if (RANGES.includes(text) || isSubnet(text)) return text;
    throw new PhenokbError(
      `A trusted proxy (--trust-proxy, trustProxy) must be an IP address with no port, a subnet such as 10.0.0.0/8, or one of ${RANGES.join(', ')}, not ${quote(text)}.`,
    );
  });
}

function isSubnet(text: string): boolean {
  try {
    express().set('trust proxy', [text]);
  } catch {
    return false;
  }
  // Express would take "1", which is meant as a count of proxies, for the address 0.0.0.1.
  return isIP(text.split('/')[0]!) !== 0;
}

/** What tells one client from another: an IPv4 address, or the /64 that an IPv6 client has to itself. */
export function clientOf(request: Request): string {
  // Some proxies add ports. Express would then know no proxy in the list, and no client twice.
  request.headers['x-forwarded-for'] &&= request
    .get('X-Forwarded-For')!
    .split(',')
    .map((hop) => hop.trim().replace(/^(?:\[(.*)\]|([\d.]+))(?::\d+)?$/, '$1$2'))
    .join(',');
  // A proxy may write "unknown", and then stands for the client itself.
  const address = [...request.ips, request.socket.remoteAddress ?? ''].find(isIP) ?? '';
  return isIPv6(address) ? networkOf(address) : address;
}

function networkOf(address: string): string {
  const usual = new URL(`http://[${address.replace(/%.*/, '')}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = usual.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  if (!groups.join(':').startsWith('0:0:0:0:0:ffff:')) return groups.slice(0, 4).join(':');
  // It is an IPv4 address, as a socket of both kinds gives it.
  return groups
    .slice(6)
    .flatMap((group) => [parseInt(group, 16) >> 8, parseInt(group, 16) & 0xff])
    .join('.');
}

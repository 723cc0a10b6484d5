import { hash } from 'node:crypto';
import { relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

// Where remote sources are, and what they are called. A name is published, in graph IRIs and in the
// problem log, so it leaves out the parts of a URL that may be secret: user, password and query.

export const HAS_SCHEME = /^(?:[a-z][a-z\d+]+:\/\/|https?:)/i;

/** Git's short form for SSH, `user@host:path`. A single letter is a Windows drive. */
const SCP_FORM = /^(?:[^/@]+@)?([^/:@]{2,}):(.+)$/;

const GIT_SCHEMES = ['http:', 'https:', 'ssh:', 'git:', 'file:'];

export interface Repository {
  /** What git is given. */
  readonly address: string;
  readonly name: string;
  readonly isLocal: boolean;
}

export function isWebUrl(text: string): boolean {
  return /^https?:/i.test(text) && URL.canParse(text);
}

/** Leaves out what git or ssh would take for an option, and `helper::address`, which runs a program. */
export function isRepository(text: string): boolean {
  if (/^-|^[\w+.-]*::|\p{Cc}/u.test(text)) return false;
  if (!HAS_SCHEME.test(text)) return !SCP_FORM.exec(text)?.[1]?.startsWith('-');
  if (!URL.canParse(text)) return false;
  const { protocol, hostname, username } = new URL(text);
  if (protocol === 'file:') return hostname === '' && !/%2f/i.test(text);
  return GIT_SCHEMES.includes(protocol) && /^[^-]/.test(hostname) && !username.startsWith('-');
}

export function repositoryAt(text: string, root: string): Repository {
  const remote = (name: string): Repository => ({
    address: text,
    name: name.replace(/\/?\.git\/?$/, ''),
    isLocal: false,
  });
  const isFileUrl = /^file:\/\//i.test(text);
  if (HAS_SCHEME.test(text) && !isFileUrl) return remote(nameOfUrl(new URL(text)));
  const [, host, path] = SCP_FORM.exec(text) ?? [];
  if (path && !isFileUrl) return remote(`${host}/${path.replace(/^\/+/, '')}`);

  const address = isFileUrl ? fileURLToPath(text) : resolve(root, text);
  return { address, name: relative(root, address).split(sep).join('/') || '.', isLocal: true };
}

export function nameOfUrl({ host, pathname }: URL): string {
  return [host, ...pathname.split('/').filter(Boolean).map(readable)].join('/');
}

/** What a URL stands for, which a new password does not change. */
export function identityOf({ origin, pathname, search }: URL): string {
  return origin + pathname + search;
}

/** Tells apart two URLs that have one name, without showing how they differ. */
export function markOf(url: URL): string {
  return hash('sha256', identityOf(url)).slice(0, 8);
}

/** Takes the parts that may be secret out of every URL in a message. */
export function withoutCredentials(text: string): string {
  return text.replace(/(:\/\/)[^\s/]*@/g, '$1').replace(/(:\/\/[^\s?]*)\?[^\s'"]*/g, '$1');
}

function readable(segment: string): string {
  try {
    const text = decodeURI(segment);
    return /[\p{Cc}\ufffe\uffff]/u.test(text) ? segment : text;
  } catch {
    return segment;
  }
}

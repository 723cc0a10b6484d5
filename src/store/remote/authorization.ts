import { hash, randomBytes } from 'node:crypto';
import { secretOf, type StoreSettings } from './settings.js';

/** Answers an engine's challenge. Virtuoso takes only Digest, which Node does not do. */
export class Authorization {
  private readonly user: string | undefined;
  private readonly secret: string | undefined;
  private challenge: string | undefined;
  private uses = 0;

  constructor(auth: StoreSettings['auth']) {
    const secret = auth?.token ?? auth?.password;
    this.user = auth?.user;
    this.secret = secret === undefined ? undefined : secretOf(secret);
  }

  /** Whether a request that got this challenge is worth sending again. */
  accept(challenge: string | undefined): boolean {
    if (this.user === undefined || !/\b(Digest|Basic)\b/i.test(challenge ?? '')) return false;
    [this.challenge, this.uses] = [challenge!, 0];
    return true;
  }

  /** A password is not sent until it is asked for. */
  headerFor(method: string, { pathname, search }: URL): string | undefined {
    const { user, secret, challenge } = this;
    if (user === undefined) return secret && `Bearer ${secret}`;
    if (challenge === undefined) return undefined;
    if (!/\bDigest\b/i.test(challenge))
      return `Basic ${Buffer.from(`${user}:${secret}`).toString('base64')}`;

    const [realm, nonce, opaque, qop, algorithm = 'MD5'] = [
      'realm',
      'nonce',
      'opaque',
      'qop',
      'algorithm',
    ].map((key) =>
      new RegExp(`\\b${key}=(?:"([^"]*)"|([^,\\s]+))`, 'i')
        .exec(challenge)
        ?.slice(1)
        .find((value) => value !== undefined),
    );
    const digest = (...parts: (string | undefined)[]): string =>
      hash(/sha-256/i.test(algorithm) ? 'sha256' : 'md5', parts.join(':'));
    const [uri, nc, cnonce] = [
      pathname + search,
      (++this.uses).toString(16).padStart(8, '0'),
      randomBytes(8).toString('hex'),
    ];
    const response = digest(
      digest(user, realm, secret),
      nonce,
      ...(qop ? [nc, cnonce, 'auth'] : []),
      digest(method, uri),
    );
    const quoted = Object.entries({
      username: user,
      realm,
      nonce,
      uri,
      response,
      opaque,
      cnonce: qop && cnonce,
    }).flatMap(([key, value]) =>
      value === undefined ? [] : `${key}="${value.replace(/["\\]/g, '\\$&')}"`,
    );
    return `Digest ${[...quoted, `algorithm=${algorithm}`, ...(qop ? ['qop=auth', `nc=${nc}`] : [])].join(', ')}`;
  }
}

import { z } from 'zod';
import { PhenokbError } from '../../platform/errors.js';

// The parts of kb.yaml that name other servers. No message repeats a value: it may hold a password.

const url = z
  .string({ error: 'must be an http or https URL' })
  .refine(
    (text) => /^https?:\/\/[^\s@/]+(\/[^\s#]*)?$/.test(text) && URL.canParse(text),
    'must be an http or https URL, with no password in it',
  );

const secret = z.union([z.string(), z.strictObject({ env: z.string() })], {
  error: 'must be text in quotes, or {env: NAME}',
});

const SECONDS = 'must be a number of seconds, above 0 and up to 3600';

export const storeSetting = z.strictObject({
  endpoint: url,
  graphStore: url.optional(),
  update: url.optional(),
  auth: z
    .strictObject({
      user: z.string().optional(),
      password: secret.optional(),
      token: secret.optional(),
    })
    .refine(
      ({ user, password, token }) =>
        token === undefined
          ? user !== undefined && password !== undefined
          : (user ?? password) === undefined,
      'must be {user, password} or {token}',
    )
    .optional(),
  /** Tells apart the knowledge bases that share an engine. */
  name: z
    .string()
    .regex(/^[\w-]{1,64}$/, 'must be a word such as teleost')
    .default('kb'),
  timeout: z.number({ error: SECONDS }).positive(SECONDS).max(3600, SECONDS).default(120),
});

export type StoreSettings = z.infer<typeof storeSetting>;

export const federationSetting = z
  .array(url, { error: 'must be a list of the URLs of SPARQL endpoints' })
  .default([]);

export function secretOf(value: z.infer<typeof secret>): string {
  const text = typeof value === 'string' ? value : process.env[value.env];
  if (text === undefined)
    throw new PhenokbError(
      `The store's "auth" takes the environment variable ${(value as { env: string }).env}, which is not set.`,
    );
  return text;
}

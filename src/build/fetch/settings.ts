import { z } from 'zod';
import { HAS_SCHEME, isRepository, isWebUrl } from './locations.js';

// The parts of kb.yaml that say where sources are. No message repeats a value: it may hold a password.

/** Git would read these as an option, a refspec, a pattern or a walk through history. */
const NOT_A_REF = /^[-+/]|[\s\p{Cc}~^:?*[\\]|\.\.|@\{/u;

/** A glob can also climb from inside braces, as in `{..,a}/b`. */
const LEAVES_FOLDER = /^[/\\]|^[a-z]:|(?:^|[/\\{,(|])\.\.(?:$|[/\\},)|])|\p{Cc}/iu;

const pathOrUrl = z
  .string({ error: 'must be a file, a folder, a glob, a URL or {git, ref, path}' })
  .min(1, 'must not be empty')
  .refine(
    (text) => !HAS_SCHEME.test(text) || isWebUrl(text),
    'is not a valid http or https URL. For a git repository, write {git: URL}',
  );

const gitSource = z.strictObject({
  git: z
    .string({ error: 'must be the URL or the path of a git repository' })
    .min(1, 'must not be empty')
    .refine(isRepository, 'must be a path, or an http, https, ssh, git or file URL'),
  ref: z
    .string({ error: 'must be a branch, a tag or a commit. Put quotes round a number' })
    .min(1, 'must not be empty')
    .refine((ref) => !NOT_A_REF.test(ref), 'must be the name of a branch or a tag, or a commit')
    .optional(),
  path: z
    .string({ error: 'must be a file, a folder or a glob in the repository' })
    .min(1, 'must not be empty')
    .refine((path) => !LEAVES_FOLDER.test(path), 'must be relative, and inside the repository')
    .optional(),
});

export type GitSource = z.infer<typeof gitSource>;

/** A union would say only that neither form fits, and not which key is at fault. */
export const sourceSetting = z.unknown().transform((value, context): string | GitSource => {
  const isMap = typeof value === 'object' && value !== null && !Array.isArray(value);
  const result = (isMap ? gitSource : pathOrUrl).safeParse(value);
  if (result.success) return result.data;
  for (const issue of result.error.issues) context.addIssue({ ...issue });
  return z.NEVER;
});

const SECONDS = 'must be a number of seconds, above 0 and up to 3600';
const RETRIES = 'must be a whole number from 0 to 10';

export const fetchSetting = z
  .strictObject({
    timeout: z.number({ error: SECONDS }).positive(SECONDS).max(3600, SECONDS).default(60),
    retries: z.int({ error: RETRIES }).min(0, RETRIES).max(10, RETRIES).default(3),
  })
  .prefault({});

export function isLocalSource(source: string | GitSource): boolean {
  return typeof source === 'string' && !isWebUrl(source);
}

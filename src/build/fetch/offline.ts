import { PhenokbError } from '../../platform/errors.js';
import type { Config } from '../config.js';
import { nameOfUrl, repositoryAt } from './locations.js';
import { isLocalSource } from './settings.js';

/** Why a refresh with no network falls short, unless every source is on this machine. */
export function offlineFailure({ sources, root }: Config): PhenokbError | undefined {
  const names = sources.flatMap((source) => {
    if (typeof source === 'string') return isLocalSource(source) ? [] : nameOfUrl(new URL(source));
    const { name, isLocal } = repositoryAt(source.git, root);
    return isLocal ? [] : name;
  });
  if (names.length === 0) return undefined;
  return new PhenokbError(
    `The refresh is offline, so these may be out of date: ${[...new Set(names)].join(', ')}. ` +
      'Serve without --offline to fetch them.',
  );
}

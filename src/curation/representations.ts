import { STATEMENT_FORMATS } from '../formats/statements/formats.js';
import type { Statement } from '../formats/statements/statement.js';
import { wholeOf, type Answer } from '../services/answer.js';
import type { Representation, Setting } from '../services/representations.js';

/** The formats that editors save in. */
export const EDITORS_FORMATS = Object.entries(STATEMENT_FORMATS).flatMap(
  ([name, { mediaType, aliases, write }]): Representation[] => {
    if (!write) return [];
    async function* whole(answer: Answer, { lexicon }: Setting): AsyncGenerator<string> {
      const { statements } = (await wholeOf(answer)) as unknown as { statements: Statement[] };
      yield* write!(statements, (id) => lexicon.find(id)?.name);
    }
    return [{ name, mediaType, aliases, write: whole }];
  },
);

import type { Answer } from '../answer.js';
import type { Context } from '../context.js';

export async function* writeJson({ document, list }: Answer): AsyncGenerator<string> {
  if (!list) {
    yield `${JSON.stringify(document)}\n`;
    return;
  }

  const fields = Object.entries(document ?? {}).map(
    ([key, value]) => `${JSON.stringify(key)}:${JSON.stringify(value)}`,
  );
  const at = Object.keys(document ?? {}).indexOf(list.key);
  let text = document ? `{${[...fields.slice(0, at), JSON.stringify(list.key)].join(',')}:[` : '[';
  let separator = '';
  for await (const batch of list.batches) {
    if (batch.length === 0) continue;
    yield text + separator + JSON.stringify(batch).slice(1, -1);
    [text, separator] = ['', ','];
  }
  yield `${text}${[']', ...fields.slice(at + 1)].join(',')}${document ? '}' : ''}\n`;
}

/** A bare list has nowhere to carry a context, and so becomes the document's `@graph`. */
export function withContext(answer: Answer, { definitions }: Context): Answer {
  const { document, list } = answer;
  if (document) return { ...answer, document: { '@context': definitions, ...document } };
  return {
    ...answer,
    document: { '@context': definitions, '@graph': [] },
    list: { ...list!, key: '@graph' },
  };
}

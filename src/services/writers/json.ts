import { fieldsOf, type Answer } from '../answer.js';
import type { Context } from '../context.js';

export async function* writeJson(answer: Answer): AsyncGenerator<string> {
  const { document } = answer;
  let text = document ? '{' : '';
  let comma = '';
  for (const field of fieldsOf(answer)) {
    if (document) text += `${comma}${JSON.stringify(field.key)}:`;
    comma = ',';
    if ('value' in field) {
      text += JSON.stringify(field.value);
      continue;
    }
    let lead = '[';
    for await (const batch of field.batches) {
      yield text + lead + JSON.stringify(batch).slice(1, -1);
      [text, lead] = ['', ','];
    }
    text += lead === '[' ? '[]' : ']';
  }
  yield `${text}${document ? '}' : ''}\n`;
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

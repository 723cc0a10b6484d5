// What is wrong with a query, in words. All of it is set as text, as it may quote the query.

import type { Token, Yasqe, Yasr } from './editor-yasgui.js';

/** A query is wrong for most of the time that it is being typed. */
const PAUSE_MS = 500;

/** A longer list of what may come next is more than anyone reads. */
const MOST_EXPECTED = 10;

/** Words for the grammar's classes of token. Its other names are keywords and punctuation. */
const TOKEN_CLASSES: readonly (readonly [RegExp, string])[] = [
  [/^VAR\d$/, 'a variable'],
  [/^(IRI_REF|PNAME_LN)$/, 'an IRI'],
  [/^PNAME_NS$/, 'a prefix'],
  [/^(STRING_LITERAL|INTEGER|DECIMAL|DOUBLE|TRUE$|FALSE$)/, 'a literal'],
  [/^(BLANK_NODE_LABEL|ANON)$/, 'a blank node'],
  [/^LANGTAG$/, 'a language tag'],
  [/^NIL$/, '"("'],
  [/^\$$/, 'the end of the query'],
];

/** Says under the query what the editor's own parser finds, which YASGUI tells only to a mouse. */
export function showSyntaxErrors(yasqe: Yasqe): void {
  const status = document.createElement('p');
  status.className = 'syntax-error';
  status.role = 'status';
  yasqe.rootEl.after(status);

  const update = (): void => {
    const message = syntaxErrorOf(yasqe);
    // A screen reader would say the same words again.
    if (status.textContent !== message) status.textContent = message;
  };
  let timer: number | undefined;
  yasqe.on('change', () => {
    clearTimeout(timer);
    timer = setTimeout(update, PAUSE_MS);
  });
  update();
}

function syntaxErrorOf(yasqe: Yasqe): string {
  if (yasqe.queryValid) return '';
  for (let line = 0; line < yasqe.lineCount(); line++) {
    const token = yasqe.getLineTokens(line, true).find(({ state }) => !state.OK);
    if (token) return `Line ${line + 1}, column ${token.start + 1}: ${faultOf(token)}`;
  }
  return '';
}

function faultOf({ string, state }: Token): string {
  if (state.errorMsg) return state.errorMsg.replace(/\.?$/, '.');
  const expected = [...new Set(state.possibleCurrent.map(inWords))];
  const fault = `"${string}" cannot come here.`;
  if (expected.length === 0 || expected.length > MOST_EXPECTED) return fault;
  return `${fault} Expected ${new Intl.ListFormat('en', { type: 'disjunction' }).format(expected)}.`;
}

function inWords(name: string): string {
  const words = TOKEN_CLASSES.find(([pattern]) => pattern.test(name))?.[1];
  return words ?? (/^[A-Z]/.test(name) ? name : `"${name}"`);
}

/** Says in the place of the results why there are none. */
export function showFailures(yasqe: Yasqe, yasr: Yasr): void {
  // A renderer is given only an error's message, which does not tell what kind it was.
  let outcome: unknown;
  yasqe.on('queryResponse', (_, latest) => (outcome = latest));
  yasr.config.errorRenderers = [
    ({ text }) => {
      const alert = document.createElement('p');
      alert.role = 'alert';
      alert.textContent =
        outcome instanceof Error ? reasonFor(outcome) : `The results cannot be read: ${text}`;
      return Promise.resolve(alert);
    },
  ];
}

function reasonFor(failure: Error): string {
  if (failure.name === 'AbortError') return 'The query was stopped.';
  // This is how fetch fails. Each browser has its own words for it.
  if (failure instanceof TypeError)
    return 'The server cannot be reached. Check the connection, and run the query again.';
  // YASGUI makes the body of a refusal its message. A proxy's may be a whole page.
  return (
    detailOf(failure.message) ??
    'The server, or a proxy before it, failed and gave no reason. Run the query again later.'
  );
}

function detailOf(body: string): string | undefined {
  try {
    const { detail } = JSON.parse(body) as { detail?: unknown };
    return typeof detail === 'string' ? detail : undefined;
  } catch {
    return undefined;
  }
}

// Logs in, and saves the statement in the form. The token lasts as long as the tab.

interface Login {
  readonly author: string;
  readonly token: string;
}

type Saved = Record<'id' | 'subject' | 'modified', string> &
  Partial<Record<'entity' | 'quality' | 'related_entity' | 'phenotype', string>> & {
    count?: number;
  };

interface Remark {
  readonly field?: string;
  readonly message: string;
}

const ROOT = document.documentElement.dataset.root ?? '/';
const KEY = `phenokb ${ROOT}`;
const SHOWN = 10;

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const [loginForm, statementForm] = [
  byId<HTMLFormElement>('login'),
  byId<HTMLFormElement>('statement'),
];

class Refusal extends Error {
  constructor(readonly remarks: readonly Remark[]) {
    super();
  }
}

function current(): Login | null {
  return JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as Login | null;
}

async function call<T>(method: string, path: string, body?: object): Promise<T> {
  const token = current()?.token;
  const headers = {
    accept: 'application/json',
    'content-type': 'application/json',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  const response = await fetch(ROOT + path, { method, headers, body: JSON.stringify(body) });
  const answer: unknown = await response.json().catch(() => ({}));
  if (response.ok) return answer as T;
  // What was typed stays in its form, to be saved after logging in again.
  if (response.status === 401 && token) await become(null);
  const { errors, detail = `The server answered ${response.status}.` } = answer as {
    errors?: Remark[];
    detail?: string;
  };
  throw new Refusal(errors ?? [{ message: detail }]);
}

function element(name: string, ...children: (string | Node)[]): HTMLElement {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function say(kind: 'warning' | 'done', remarks: readonly Remark[]): void {
  const sentence = (text: string): string =>
    text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.');
  byId('outcome').replaceChildren(
    ...remarks.map(({ message }) =>
      Object.assign(element('p', sentence(message)), { className: kind }),
    ),
  );
  for (const input of Array.from(statementForm.querySelectorAll('input')))
    input.setAttribute(
      'aria-invalid',
      String(kind === 'warning' && remarks.some(({ field }) => field === input.name)),
    );
}

function attempt(work: () => Promise<void>): void {
  work().catch((error: unknown) =>
    say(
      'warning',
      error instanceof Refusal
        ? error.remarks
        : [{ message: 'The server cannot be reached. Try again: nothing is ever saved twice.' }],
    ),
  );
}

async function become(login: Login | null): Promise<void> {
  sessionStorage.setItem(KEY, JSON.stringify(login));
  loginForm.hidden = login !== null;
  statementForm.hidden = login === null;
  byId('author').textContent = login?.author ?? '';
  await showOwn();
}

async function showOwn(): Promise<void> {
  const author = current()?.author;
  const query = `statements?author=${encodeURIComponent(author ?? '')}`;
  const { total } = author
    ? await call<{ total: number }>('GET', `${query}&limit=0`)
    : { total: 0 };
  byId('own').hidden = total === 0;
  if (total === 0) return;
  const { statements } = await call<{ statements: Saved[] }>(
    'GET',
    `${query}&offset=${Math.max(total - SHOWN, 0)}`,
  );
  const partsOf = ({ entity, quality, related_entity: related, phenotype }: Saved): string[] =>
    [entity, quality, related, phenotype].filter((id) => id !== undefined);
  const { terms } = await call<{ terms: { requested: string; name: string }[] }>('POST', 'terms', {
    id: statements.flatMap((one) => [one.subject, ...partsOf(one)]),
  });
  const nameOf = (id: string): string =>
    (terms.find(({ requested }) => requested === id)?.name ?? id).replace(
      /<sup>(.*?)<\/sup>/g,
      '^$1',
    );
  const rows = statements.reverse().map((saved) => {
    const link = Object.assign(
      element(
        'a',
        [...partsOf(saved).map(nameOf), ...(saved.count === undefined ? [] : [saved.count])].join(
          ', ',
        ),
      ),
      { href: `${ROOT}statements/${saved.id}/history` },
    );
    const remove = Object.assign(element('button', 'Delete'), { className: 'lesser' });
    remove.addEventListener('click', () =>
      attempt(async () => {
        await call('DELETE', `statements/${saved.id}`);
        say('done', [
          {
            message: `Deleted "${link.textContent}" of ${nameOf(saved.subject)}. Its history is kept.`,
          },
        ]);
        await showOwn();
      }),
    );
    const cells = Object.entries({
      Subject: nameOf(saved.subject),
      Phenotype: link,
      Saved: new Date(saved.modified).toLocaleString(),
      '': remove,
    }).map(([heading, content]) => {
      const cell = element('td', content);
      cell.dataset.heading = heading;
      return cell;
    });
    return element('tr', ...cells);
  });
  byId('own')
    .querySelector('tbody')!
    .replaceChildren(...rows);
  byId<HTMLAnchorElement>('all').href = ROOT + query;
}

function valuesOf(form: HTMLFormElement): Record<string, string> {
  return Object.fromEntries(
    Array.from(form.querySelectorAll('input'), ({ name, value }) => [name, value]),
  );
}

loginForm.addEventListener('submit', (event) => {
  event.preventDefault();
  attempt(async () => {
    const given = valuesOf(loginForm);
    const { token } = await call<{ token: string }>('POST', 'login', given);
    loginForm.reset();
    say('done', []);
    await become({ author: given.username!, token });
    byId('subject').focus();
  });
});

statementForm.addEventListener('submit', (event) => {
  event.preventDefault();
  const isDryRun = event.submitter?.getAttribute('name') === 'check';
  // A suggestion is put in its box as "name [id]".
  const statement = Object.fromEntries(
    Object.entries(valuesOf(statementForm)).map(([name, value]) => [
      name,
      name === 'comment' ? value : value.replace(/^.* \[(\S+)\]\s*$/, '$1'),
    ]),
  );
  attempt(async () => {
    const { created, warnings } = await call<{ created: number; warnings: Remark[] }>(
      'POST',
      `statements?dry_run=${isDryRun}`,
      { statements: [statement] },
    );
    say('done', [
      {
        message:
          created === 0
            ? 'You have saved this already.'
            : isDryRun
              ? 'It can be saved as it is.'
              : 'Saved.',
      },
      ...warnings,
    ]);
    if (isDryRun) return;
    // The next is likely to be of the same subject, from the same paper.
    for (const name of ['entity', 'quality', 'related_entity', 'count', 'comment'])
      byId<HTMLInputElement>(name).value = '';
    byId('entity').focus();
    await showOwn();
  });
});

byId('logout').addEventListener('click', () =>
  attempt(async () => {
    await call('POST', 'logout');
    say('done', []);
    await become(null);
  }),
);

attempt(() => become(current()));

export {};

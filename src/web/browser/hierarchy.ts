// Lets each branch of a term's hierarchy be opened in place. Without it, a branch leads to its own page.

interface Term {
  readonly id: string;
  readonly name: string;
}

interface Graph {
  readonly children: readonly { relation: Term; target: Term }[];
  readonly edges: readonly { target: Term }[];
}

const ROOT = document.documentElement.dataset.root ?? '/';

function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
): HTMLElementTagNameMap[Name] {
  return Object.assign(document.createElement(name), properties);
}

async function branchesOf(id: string): Promise<HTMLElement> {
  const path = `term/${encodeURIComponent(id)}/graph.json?include=is_a,part_of&up=0&down=2`;
  const response = await fetch(ROOT + path);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  const { children, edges } = (await response.json()) as Graph;
  const inner = new Set(edges.map(({ target }) => target.id));
  const list = element('ul');
  for (const { relation, target } of children) {
    const item = list.appendChild(element('li'));
    const href = `${ROOT}term/${encodeURIComponent(target.id)}.html`;
    item.append(element('a', { href, title: target.id, textContent: target.name }));
    if (relation.name !== 'is_a') item.append(' ', element('small', { textContent: 'part' }));
    if (inner.has(target.id)) addButton(item, target.id);
  }
  return list;
}

function addButton(item: HTMLElement, id: string): void {
  const button = element('button', { ariaLabel: `Below ${item.querySelector('a')!.textContent}` });
  let list: Promise<HTMLElement> | undefined;
  button.ariaExpanded = 'false';
  button.addEventListener('click', () => {
    button.ariaExpanded = String(button.ariaExpanded === 'false');
    (list ??= branchesOf(id)).then(
      (branches) => (item.appendChild(branches).hidden = button.ariaExpanded === 'false'),
      // Its own page has the same branches, or says what is wrong.
      () => item.querySelector('a')!.click(),
    );
  });
  item.prepend(button);
}

document
  .querySelectorAll<HTMLElement>('[data-branch]')
  .forEach((item) => addButton(item, item.dataset.branch!));

export {};

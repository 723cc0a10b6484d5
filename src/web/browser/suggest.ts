// Turns each input that has `data-suggest` into a combobox. The forms work without it.

interface Suggestion {
  readonly id: string;
  readonly label: string;
  readonly type: string;
  readonly url: string;
  readonly match_text: string;
}

interface Answer {
  readonly results: readonly Suggestion[];
  readonly traits: readonly Pick<Suggestion, 'label' | 'url'>[];
}

const ROOT = document.documentElement.dataset.root ?? '/';
const PAUSE_MILLISECONDS = 120;

class Combobox {
  private readonly list = document.createElement('ul');
  private suggestions: readonly Suggestion[] = [];
  private active = -1;
  private pending: AbortController | undefined;

  constructor(private readonly input: HTMLInputElement) {
    const { list } = this;
    list.id = `${input.id}-suggestions`;
    list.setAttribute('role', 'listbox');
    list.setAttribute('aria-label', 'Suggestions');
    input.setAttribute('role', 'combobox');
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', list.id);
    input.after(list);
    this.show([]);
    input.addEventListener('input', () => void this.ask());
    input.addEventListener('keydown', (event) => this.onKey(event));
    input.addEventListener('blur', () => this.close());
    // The box must keep the focus, or it would close before the click arrived.
    list.addEventListener('mousedown', (event) => event.preventDefault());
  }

  private async ask(): Promise<void> {
    this.pending?.abort();
    const { signal } = (this.pending = new AbortController());
    const text = this.input.value.trim();
    if (text.length < 2) return this.show([]);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    const query = new URLSearchParams({ text, type: this.input.dataset.suggest ?? '', limit: '8' });
    try {
      const response = await fetch(`${ROOT}search.json?${query.toString()}`, { signal });
      const { results, traits } = response.ok
        ? ((await response.json()) as Answer)
        : { results: [], traits: [] };
      this.show([
        ...traits.map((trait) => ({ ...trait, id: '', type: 'trait', match_text: trait.label })),
        ...results,
      ]);
    } catch {
      // A later key has taken over, or the server is away. The form can still be sent.
    }
  }

  private show(suggestions: readonly Suggestion[]): void {
    this.suggestions = suggestions;
    this.list.replaceChildren(
      ...suggestions.map((suggestion, index) => this.option(suggestion, index)),
    );
    this.list.hidden = suggestions.length === 0;
    this.input.setAttribute('aria-expanded', String(suggestions.length > 0));
    this.activate(-1);
  }

  private option(suggestion: Suggestion, index: number): HTMLElement {
    const { id, label, type, match_text: matched } = suggestion;
    const option = element('li', '');
    option.id = `${this.list.id}-${index}`;
    option.setAttribute('role', 'option');
    const name = element('span', '');
    name.append(
      ...label.split(/<sup>(.*?)<\/sup>/).map((part, at) => (at % 2 ? element('sup', part) : part)),
    );
    const isMinted = /:[\da-f]{16}$/.test(id);
    const why = matched !== label && matched !== id && matched.length < 60 ? `${matched} · ` : '';
    option.append(name, element('small', `${why}${type}${isMinted || !id ? '' : ` · ${id}`}`));
    option.addEventListener('click', () => this.choose(suggestion));
    return option;
  }

  private activate(index: number): void {
    this.active = index;
    Array.from(this.list.children).forEach((option, at) =>
      option.setAttribute('aria-selected', String(at === index)),
    );
    if (index < 0) this.input.removeAttribute('aria-activedescendant');
    else this.input.setAttribute('aria-activedescendant', `${this.list.id}-${index}`);
  }

  private onKey(event: KeyboardEvent): void {
    const { length } = this.suggestions;
    const chosen = this.suggestions[this.active];
    if (length === 0) return;
    if (event.key === 'ArrowDown') this.activate((this.active + 1) % length);
    else if (event.key === 'ArrowUp')
      this.activate((Math.max(this.active, 0) + length - 1) % length);
    else if (event.key === 'Escape') this.close();
    else if (event.key === 'Enter' && chosen) this.choose(chosen);
    else return;
    event.preventDefault();
  }

  private choose({ id, label, url }: Suggestion): void {
    this.close();
    const { pathname, search } = new URL(url);
    if ('go' in this.input.dataset) location.assign(pathname + search);
    else this.input.value = `${label} [${id}]`;
  }

  private close(): void {
    this.pending?.abort();
    this.show([]);
  }
}

function element(name: string, text: string): HTMLElement {
  return Object.assign(document.createElement(name), { textContent: text });
}

document
  .querySelectorAll<HTMLInputElement>('input[data-suggest]')
  .forEach((input) => new Combobox(input));

export {};

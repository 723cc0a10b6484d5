// Puts YASGUI in the place of the plain query form.

interface Tab {
  getYasr(): { storePluginConfig(plugin: string, config: object): void };
  setQuery(query: string): void;
}

/** The part of YASGUI that is used. Its own script defines it. */
declare const Yasgui: {
  new (parent: HTMLElement, config: object): { getTab(): Tab };
  Yasqe: { defaults: { autocompleters: string[]; extraKeys: Record<string, unknown> } };
};

const form = document.querySelector<HTMLFormElement>('form#editor')!;
const holder = document.createElement('div');
const query = form.querySelector('textarea')!.value;
const endpoint = form.action;
form.replaceWith(holder);

// The other completers ask servers elsewhere.
Yasgui.Yasqe.defaults.autocompleters = ['variables'];
// Tab indents, so without this the keyboard could not leave the editor.
Yasgui.Yasqe.defaults.extraKeys.Esc = () =>
  holder.querySelector<HTMLElement>('.yasqe_queryButton')?.focus();

const tab = new Yasgui(holder, {
  requestConfig: { endpoint },
  copyEndpointOnNewTab: true,
  autofocus: false,
  persistenceId: null,
  populateFromUrl: false,
  yasqe: {
    editorHeight: '24rem',
    createShareableLink: (editor: { getValue(): string }) =>
      `${endpoint}?query=${encodeURIComponent(editor.getValue())}`,
  },
}).getTab();
tab.setQuery(query);
// A count then reads 457, and not "457"^^<http://www.w3.org/2001/XMLSchema#integer>.
tab.getYasr().storePluginConfig('table', { compact: true });

export {};

// Puts YASGUI in the place of the plain query form.

import { showFailures, showSyntaxErrors } from './editor-errors.js';
import { keepLabelled } from './editor-labels.js';
import { completePrefixes, declarePrefixes, shortenResults } from './editor-prefixes.js';
import type { Prefixes, Tab } from './editor-yasgui.js';

const form = document.querySelector<HTMLFormElement>('form#editor')!;
const holder = document.createElement('div');
const query = form.querySelector('textarea')!.value;
const endpoint = form.action;
const prefixes = JSON.parse(form.dataset.prefixes!) as Prefixes;
form.replaceWith(holder);
keepLabelled(holder);

const { defaults } = Yasgui.Yasqe;
// The other completers ask servers elsewhere, or know other people's prefixes.
defaults.autocompleters = ['variables'];
completePrefixes(prefixes);
defaults.editorHeight = '24rem';
// Tab indents, so without this the keyboard could not leave the editor.
defaults.extraKeys.Esc = ({ rootEl }) =>
  rootEl.querySelector<HTMLElement>('.yasqe_queryButton')?.focus();

function prepare(tab: Tab): void {
  const yasqe = tab.getYasqe();
  const yasr = tab.getYasr();
  declarePrefixes(yasqe, prefixes);
  shortenResults(yasqe, yasr, prefixes);
  showSyntaxErrors(yasqe);
  showFailures(yasqe, yasr);
  // YASGUI's own link has the query in its fragment, which this page does not read.
  yasqe.config.createShareableLink = () =>
    `${endpoint}?query=${encodeURIComponent(yasqe.getValue())}`;
  // YASGUI takes an empty graph for no answer, and would show its own record of the request.
  const show = yasr.setResponse.bind(yasr);
  yasr.setResponse = (response, duration) =>
    show(response.content === '' ? { ...response, content: '\n' } : response, duration);
  // A count then reads 457, and not "457"^^<http://www.w3.org/2001/XMLSchema#integer>.
  yasr.storePluginConfig('table', { compact: true });
}

const tabs = new Yasgui(holder, {
  requestConfig: { endpoint },
  copyEndpointOnNewTab: true,
  autoAddOnInit: false,
  // It would otherwise be inside the list of tabs.
  contextMenuContainer: holder,
  autofocus: false,
  persistenceId: null,
  populateFromUrl: false,
});
// The event comes just before the tab is made.
tabs.on('tabAdd', (_, id) => queueMicrotask(() => prepare(tabs.getTab(id))));
tabs.addTab(true, { yasqe: { value: query } });

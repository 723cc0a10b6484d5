// The names and roles that YASGUI leaves out, and that a screen reader or a keyboard needs.

const ATTRIBUTES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  // A list of tabs may hold only tabs. The arrow keys already reach this button as the last of them.
  '.addTab': { role: 'tab', 'aria-selected': 'false' },
  '.tabsList': { 'aria-label': 'Queries' },
  '.context-menu hr': { 'aria-hidden': 'true' },
  '.tab input': { 'aria-label': 'Name of the tab' },
  '.yasqe .CodeMirror textarea': { 'aria-label': 'Query' },
  // On a phone, CodeMirror takes its input here and has no text area.
  '.yasqe .CodeMirror-code[contenteditable]': {
    role: 'textbox',
    'aria-multiline': 'true',
    'aria-label': 'Query',
  },
  // The arrow keys then scroll a long query.
  '.yasqe .CodeMirror-scroll': { tabindex: '0', role: 'group', 'aria-label': 'Lines of the query' },
  '.yasqe_sharePopup input': { 'aria-label': 'Link to the query' },
  '.CodeMirror-hints': { 'aria-label': 'Completions', tabindex: '0' },
  '.yasr .CodeMirror textarea': { 'aria-label': 'Response' },
  '.yasr .CodeMirror-code[contenteditable]': {
    role: 'textbox',
    'aria-multiline': 'true',
    'aria-label': 'Response',
  },
  '.tableSizer': { 'aria-label': 'Page size' },
};

/** YASGUI draws its controls anew for each tab and each result, and has no event for some of them. */
export function keepLabelled(holder: HTMLElement): void {
  const label = (): void => {
    for (const [selector, attributes] of Object.entries(ATTRIBUTES)) {
      for (const element of Array.from(holder.querySelectorAll(selector))) {
        for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
      }
    }
    // Only the column of row numbers cannot be sorted, and it has no heading.
    const heading = holder.querySelector('.dt-orderable-none .dt-column-title:empty');
    if (heading) heading.textContent = '#';
  };
  new MutationObserver(label).observe(holder, { childList: true, subtree: true });
}

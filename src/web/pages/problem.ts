import { STATUS_CODES } from 'node:http';
import { markup } from '../html.js';
import type { Page } from '../layout.js';
import { heading } from '../parts.js';

export function problemPage(status: number, detail: string): Page {
  const title = STATUS_CODES[status] ?? 'Error';
  return {
    title,
    body: [
      heading(`Error ${status}`, title),
      markup`<p class="lead">${detail}</p><p>Go back and change it, or search for what you want by name.</p>`,
    ],
  };
}

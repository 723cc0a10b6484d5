import type { Pairs } from '../http/requests.js';
import type { Service } from '../services/named-queries.js';
import { withIds } from '../services/names.js';
import type { Services } from '../services/services.js';
import { markup, type Content, type Html } from './html.js';
import type { View } from './view.js';

/** A box for a thing, which shows its name beside its id. `types` are those that it suggests. */
export function thingField(
  view: View,
  name: string,
  label: string,
  types: string,
  example: string,
): Html {
  const given = view.given(name) ?? '';
  const known = given ? view.services.lexicon.find(given) : undefined;
  const value = known && known.name !== known.id ? `${known.name} [${known.id}]` : given;
  return markup`<div class="field"><label for="${name}">${label}</label><span class="suggesting"><input id="${name}" name="${name}" value="${value}" autocomplete="off" data-suggest="${types}" placeholder="${example}"></span></div>`;
}

export function textField(name: string, label: string, attributes: Html): Html {
  return markup`<div class="field"><label for="${name}">${label}</label><input id="${name}" name="${name}" ${attributes}></div>`;
}

/** A box that is ticked for the value that is not the default. */
export function checkbox(view: View, name: string, label: string, value = 'true'): Html {
  return markup`<label class="tick"><input type="checkbox" name="${name}" value="${value}"${view.given(name) === value && markup` checked`}> ${label}</label>`;
}

export function choice(
  view: View,
  name: string,
  label: string,
  options: Readonly<Record<string, string>>,
): Html {
  const all = Object.entries(options).map(
    ([value, words]) =>
      markup`<option value="${value}"${view.given(name) === value && markup` selected`}>${words}</option>`,
  );
  return markup`<div class="field"><label for="${name}">${label}</label><select id="${name}" name="${name}">${all}</select></div>`;
}

export function form(action: string, fields: Content, ticks: Content = false): Html {
  return markup`<form class="filters" action="${action}"><div class="fields">${fields}</div><div class="ticks">${ticks}<button>Show</button></div></form>`;
}

/** A form's values as the service takes them: without empty ones, and with ids for names. */
export function tidied(pairs: Pairs, service: Service, { lexicon }: Services): Pairs {
  return withIds(
    service,
    pairs.filter(([, value]) => value.trim() !== ''),
    lexicon,
  );
}

import { textField, thingField } from '../forms.js';
import { markup } from '../html.js';
import type { Page } from '../layout.js';
import type { View } from '../view.js';

/** A token goes in a header, which only a script can send, so this page alone needs one. */
export async function curatePage(view: View): Promise<Page> {
  const title = 'Enter a statement';
  const heading = markup`<h1>${title}</h1>`;
  if ((await view.site.logins!.users.all()).length === 0) {
    return {
      title,
      body: [
        heading,
        markup`<p class="empty">Writing is off, since this knowledge base has no users. Its keeper can add one with <code>phenokb user add</code>.</p>`,
      ],
    };
  }
  return {
    title,
    script: 'curate.js',
    body: markup`${heading}
<noscript><p class="warning">This page needs JavaScript. <a href="${view.href('statements')}">The saved statements</a> can be read without it.</p></noscript>
<form id="login" class="filters" method="post" action="${view.href('login')}" hidden>
  <div class="fields">${textField('username', 'Name', markup`required autocomplete="username" autocapitalize="none"`)}${textField('password', 'Password', markup`type="password" required autocomplete="current-password"`)}</div>
  <div class="ticks"><button>Log in</button></div>
</form>
<form id="statement" class="filters" method="post" action="${view.href('statements')}" hidden>
  <div class="fields">${[
    thingField(
      view,
      'subject',
      'Taxon, gene or genotype',
      'taxon,gene,genotype',
      'start typing a name',
    ),
    thingField(view, 'entity', 'Entity', 'entity', 'a structure'),
    thingField(view, 'quality', 'Quality', 'quality', 'what it is like'),
    thingField(view, 'related_entity', 'Related entity, if any', 'entity', 'as for "fused with"'),
    textField('count', 'Count, if any', markup`inputmode="numeric" autocomplete="off"`),
    thingField(view, 'publication', 'Publication', 'publication', 'a name, a DOI or PMID:…'),
    textField('comment', 'Comment', markup`autocomplete="off"`),
  ]}</div>
  <div class="ticks"><span class="note">Logged in as <b id="author"></b></span><button name="save">Save</button><button name="check" class="lesser">Check only</button><button id="logout" type="button" class="lesser">Log out</button></div>
</form>
<div id="outcome" role="status"></div>
<section id="own" hidden><h2>Your latest statements</h2><table class="cards"><thead><tr><th scope="col">Subject</th><th scope="col">Phenotype</th><th scope="col">Saved</th><td></td></tr></thead><tbody></tbody></table>
<p class="note"><a id="all" href="${view.href('statements')}">All of them, with downloads</a></p></section>`,
  };
}

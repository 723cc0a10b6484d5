import type { GraphAnswer, Link, Term } from '../answers/services.js';
import { markup, number, type Content, type Html } from './html.js';
import type { View } from './view.js';

const MOST_CHILDREN = 100;

/** A term's kinds and parts. A script lets the branches that go on be opened in place. */
export async function hierarchy(view: View, { id }: Term): Promise<Content> {
  const { children, edges } = await view.ask<GraphAnswer>('term-graph', {
    id,
    include: 'is_a,part_of',
    up: 0,
    down: 2,
  });
  const inner = new Set(edges.map(({ target }) => target.id));
  const item = ({ relation, target }: Link): Html =>
    markup`<li${inner.has(target.id) && markup` data-branch="${target.id}"`}>${view.link(target)}${relation.name !== 'is_a' && markup` <small>part</small>`}</li>`;
  const more = children.length - MOST_CHILDREN;
  return (
    children.length > 0 &&
    markup`<ul class="hierarchy">${children.slice(0, MOST_CHILDREN).map(item)}${more > 0 && markup`<li><a href="${view.at('term/{id}/graph', id, { up: 0, down: 1 })}">and ${number(more)} more</a></li>`}</ul>`
  );
}

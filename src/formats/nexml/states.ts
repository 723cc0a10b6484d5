import { quote, type Report } from '../problem.js';
import { EXTENSION } from '../statements/statement.js';
import { attribute, childrenNamed, type Element } from '../xml.js';
import { idOf } from './ids.js';
import { Metadata, refuseMetadata, valueIn } from './metadata.js';
import { readPhenotypes } from './phenotypes.js';
import type { Cell, State } from './study.js';

/** One character's states, and by id all that a cell may hold. */
export interface StateSets {
  readonly states: readonly State[];
  readonly values: ReadonlyMap<string, Omit<Cell, 'character'>>;
}

export function readStateSets(block: Element, report: Report): StateSets {
  const states: State[] = [];
  const values = new Map<string, Omit<Cell, 'character'>>();

  refuseMetadata(block, report);
  for (const element of childrenNamed(block, 'state')) {
    const state = readState(element, report);
    states.push(state);
    values.set(idOf(element, values), { kind: 'single', states: [state] });
  }

  function readSet(element: Element, kind: 'polymorphic' | 'uncertain'): void {
    refuseMetadata(element, report);
    const members = new Set<State>();
    const refuse = (line: number, reason: string): void =>
      report({
        kind: 'bad-reference',
        line,
        message: `A member of a state set is not loaded: ${reason}.`,
      });
    // "A, and B or C" asserts A alone.
    const uncertain = 'it is an uncertain set, whose states are not asserted';
    for (const nested of childrenNamed(element, 'uncertain_state_set'))
      refuse(nested.line, uncertain);

    for (const member of childrenNamed(element, 'member')) {
      refuseMetadata(member, report);
      const id = attribute(member, 'state') ?? '';
      const value = values.get(id);
      if (!value) refuse(member.line, `its character has no state with the id ${quote(id)}`);
      else if (value.kind === 'uncertain' && kind === 'polymorphic') refuse(member.line, uncertain);
      else for (const state of value.states) members.add(state);
    }
    values.set(idOf(element, values), { kind, states: [...members] });
  }

  for (const element of block.children) {
    if (element.name === 'polymorphic_state_set') readSet(element, 'polymorphic');
    if (element.name === 'uncertain_state_set') readSet(element, 'uncertain');
  }
  return { states, values };
}

function readState(element: Element, report: Report): State {
  const own = element.children.filter(({ property }) => property?.startsWith(EXTENSION));
  const children = element.children.filter((child) => !own.includes(child));
  const metadata = new Metadata(
    { ...element, children },
    ['phenotype', 'figure', 'comment'],
    report,
  );
  return {
    symbol: attribute(element, 'symbol') ?? '',
    label: attribute(element, 'label') ?? '',
    line: element.line,
    comments: metadata.texts('comment'),
    figures: metadata.texts('figure'),
    phenotypes: metadata.elements('phenotype').flatMap((holder) => readPhenotypes(holder, report)),
    fields: own.map((meta) => [meta.property!.slice(EXTENSION.length), valueIn(meta)]),
  };
}

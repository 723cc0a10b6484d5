import type { Composition, Qualifier } from '../../rdf/composition.js';
import { quote, type Report } from '../problem.js';
import { attribute, childrenNamed, textIn, type Element } from '../xml.js';
import { reportUnloaded } from './content.js';
import { valueIn } from './metadata.js';
import type { StatedPhenotype } from './study.js';

/** How a phenotype's numbers may be written, in every format. */
export const NUMBER_FORMS = {
  count: /^\d{1,15}$/,
  measurement: /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
};

export const PHENO_XML = 'http://www.bioontologies.org/obd/schema/pheno';

/** The children of each pheno-xml element that are loaded. */
const CHILDREN = new Map([
  ['phenotype', ['phenotype_character']],
  ['phenotype_character', ['description', 'bearer', 'quality']],
  ['bearer', ['typeref']],
  ['quality', ['typeref', 'related_entity', 'measurement']],
  ['related_entity', ['typeref']],
  ['measurement', ['unit']],
  ['unit', ['typeref']],
  ['typeref', ['qualifier']],
  ['qualifier', ['holds_in_relation_to']],
  ['holds_in_relation_to', ['typeref']],
]);

const ATTRIBUTES = new Map([
  ['typeref', 'about'],
  ['qualifier', 'relation'],
  ['quality', 'count'],
  ['measurement', 'value'],
]);

/** The statements in the pheno-xml that Phenex puts inside a state. */
export function readPhenotypes(container: Element, report: Report): StatedPhenotype[] {
  const text = container.children.length === 0 && valueIn(container);
  if (text) {
    const message = `The phenotype ${quote(text)} is not loaded: it is text, and not pheno-xml.`;
    report({ kind: 'unsupported-content', line: container.line, message });
  }
  return admitted(container, ['phenotype'], report)
    .children.flatMap((phenotype) => phenotype.children)
    .flatMap((statement) => {
      // Phenex writes one quality, but pheno-xml lets a bearer have several.
      const qualities = childrenNamed(statement, 'quality');
      return (qualities.length > 0 ? qualities : [undefined]).map((quality) =>
        readPhenotype(statement, quality, report),
      );
    });
}

/** An element less whatever, at any depth, is not loaded, which is reported. */
function admitted(parent: Element, names: readonly string[], report: Report): Element {
  const children = parent.children.flatMap((element) => {
    const { name, namespace, line } = element;
    if (namespace !== PHENO_XML || !names.includes(name)) {
      reportUnloaded(element, parent, report, namespace === PHENO_XML);
      return [];
    }
    for (const { uri, local } of Object.values(element.attributes)) {
      if (uri !== '' || local === 'id' || local === ATTRIBUTES.get(name)) continue;
      const message = `The attribute ${local} of <${name}> is not loaded.`;
      report({ kind: 'unsupported-content', line, message });
    }
    return name === 'description' ? element : admitted(element, CHILDREN.get(name)!, report);
  });
  return { ...parent, children };
}

function readPhenotype(
  statement: Element,
  quality: Element | undefined,
  report: Report,
): StatedPhenotype {
  let fault: string | undefined;

  function only(parent: Element | undefined, name: string): Element | undefined {
    const [first, ...others] = childrenNamed(parent, name);
    if (others.length > 0) fault ??= `its <${parent!.name}> has more than one <${name}>`;
    return first;
  }

  function composition(holder: Element | undefined): Composition | undefined {
    const typeref = only(holder, 'typeref');
    const genus = attribute(typeref, 'about');
    const qualifiers = childrenNamed(typeref, 'qualifier').flatMap(qualifiersOf);
    if (genus !== undefined) return { genus, qualifiers };
    if (qualifiers.length > 0) fault ??= 'a post-composition has no genus';
    return undefined;
  }

  function qualifiersOf(element: Element): Qualifier[] {
    const relation = attribute(element, 'relation');
    const fillers = childrenNamed(element, 'holds_in_relation_to').map(composition);
    if (relation === undefined) fault ??= 'a post-composition has a qualifier with no relation';
    else if (fillers.length === 0 || fillers.includes(undefined)) {
      fault ??= `a post-composition has no term after ${relation}`;
    }
    return fillers.flatMap((filler) => (relation && filler ? [{ relation, filler }] : []));
  }

  function number(element: Element | undefined, name: string, form: RegExp): number | undefined {
    const text = attribute(element, name);
    if (text === undefined) return undefined;
    if (form.test(text) && Number.isFinite(Number(text))) return Number(text);
    const what = name === 'count' ? 'count is not a whole number' : 'measurement is not a number';
    const message = `The ${what}: ${quote(text)}. The phenotype is loaded without it.`;
    report({ kind: 'bad-value', line: element!.line, message });
    return undefined;
  }

  const measurement = only(quality, 'measurement');
  const unit = composition(only(measurement, 'unit'));
  if (unit?.qualifiers.length) fault ??= 'its unit is a post-composition';
  const comments = childrenNamed(statement, 'description').flatMap((text) => textIn(text) ?? []);
  const phenotype = {
    line: statement.line,
    entity: composition(only(statement, 'bearer')),
    quality: composition(quality),
    relatedEntity: composition(only(quality, 'related_entity')),
    count: number(quality, 'count', NUMBER_FORMS.count),
    measurement: number(measurement, 'value', NUMBER_FORMS.measurement),
    unit: unit?.genus,
    comment: comments.join('\n') || undefined,
  };
  return { ...phenotype, fault };
}

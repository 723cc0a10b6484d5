import type { Composition, Qualifier } from '../../rdf/composition.js';
import { quote, type Report } from '../problem.js';
import { attribute, child, childrenNamed, textIn, type Element } from '../xml.js';
import type { StatedPhenotype } from './study.js';

const PHENO_XML = 'http://www.bioontologies.org/obd/schema/pheno';

/** The statements in the pheno-xml that Phenex puts inside a state. */
export function readPhenotypes(container: Element, report: Report): StatedPhenotype[] {
  return container.children.flatMap((element) => {
    if (element.namespace !== PHENO_XML) {
      const message = `<${element.name}> is not loaded: it is not in the namespace ${PHENO_XML}.`;
      report({ kind: 'unsupported-content', line: element.line, message });
      return [];
    }
    return childrenNamed(element, 'phenotype_character').flatMap((statement) => {
      // Phenex writes one quality, but pheno-xml lets a bearer have several.
      const qualities = childrenNamed(statement, 'quality');
      return (qualities.length > 0 ? qualities : [undefined]).map((quality) =>
        readPhenotype(statement, quality, report),
      );
    });
  });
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
  const phenotype = {
    line: statement.line,
    entity: composition(only(statement, 'bearer')),
    quality: composition(quality),
    relatedEntity: composition(only(quality, 'related_entity')),
    count: number(quality, 'count', /^\d{1,15}$/),
    measurement: number(measurement, 'value', /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i),
    unit: composition(child(measurement, 'unit'))?.genus,
    comment: textIn(child(statement, 'description')),
  };
  return { ...phenotype, fault };
}

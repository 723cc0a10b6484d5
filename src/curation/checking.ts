import { relationSpelling } from '../build/ids/naming.js';
import { asId } from '../build/link/publications.js';
import { misfit, type TypedStatement } from '../build/link/statement-graph.js';
import { quote } from '../formats/problem.js';
import {
  COMPOSED_FIELDS,
  FIELD_NAMES,
  SUBJECT_TYPES,
  type Draft,
  type Field,
  type Statement,
  type SubjectType,
} from '../formats/statements/statement.js';
import { compositionId, parseComposition, type Composition } from '../rdf/composition.js';
import { mint } from '../rdf/minted.js';
import { prefixOf } from '../rdf/prefixes.js';
import type { Entry, Role } from '../services/entry.js';
import type { Lexicon } from '../services/lexicon.js';
import { choicesIn, meanings } from '../services/names.js';

export interface Remark {
  readonly field?: string;
  readonly message: string;
}

/** A statement with every id as the knowledge base spells it. It may be saved if it has no faults. */
export interface Checked {
  readonly statement: TypedStatement;
  readonly faults: readonly Remark[];
  readonly warnings: readonly Remark[];
}

export function check(
  { statement, faults }: Pick<Draft, 'statement' | 'faults'>,
  lexicon: Lexicon,
): Checked {
  return new Checking(
    lexicon,
    faults.map(({ field, message }) => ({ field, message })),
  ).of(statement);
}

class Checking {
  private readonly warnings: Remark[] = [];
  private isAmbiguous = false;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly faults: Remark[],
  ) {}

  of(given: Statement): Checked {
    const stated = this.withIds(given);
    if (this.isAmbiguous)
      return { statement: { subject_type: 'taxon', ...stated }, faults: this.faults, warnings: [] };
    const own: Record<string, unknown> = { ...stated };
    for (const field of COMPOSED_FIELDS)
      own[field] =
        stated[field] && compositionId(this.composition(field, parseComposition(stated[field])!));
    for (const field of ['phenotype', 'unit'] as const)
      own[field] = stated[field] && this.term(field, stated[field]);
    own.genes = stated.genes && [...new Set(stated.genes.map((id) => this.gene(id)))].sort();
    own.publication = stated.publication && this.publication(stated.publication);
    if (stated.subject) Object.assign(own, this.subject(stated));

    const statement = Object.fromEntries(
      FIELD_NAMES.flatMap((field) => (own[field] === undefined ? [] : [[field, own[field]]])),
    ) as TypedStatement;
    const message = this.faults.length === 0 && misfit(statement);
    if (message) this.faults.push({ message });
    this.checkRoles(statement);
    return { statement, faults: this.faults, warnings: this.warnings };
  }

  /** The statement with an id for each name. Editors' formats give a new genotype's name as its subject, so that stays. */
  private withIds(stated: Statement): Statement {
    const own: Record<string, unknown> = { ...stated };
    const id = (field: Field, text: string, kinds: readonly string[], role?: Role): string => {
      const found = this.lexicon.find(text) ? [] : meanings(this.lexicon, text, kinds, role);
      if (found.length < 2) return found[0]?.id ?? text;
      const message = `${found.length} things have the name of its ${field}, ${quote(text)}. Give the id of one: ${choicesIn(this.lexicon, found)}`;
      this.faults.push({ field, message });
      this.isAmbiguous = true;
      return text;
    };
    const inParts = (
      field: Field,
      { genus, qualifiers }: Composition,
      role: Role,
    ): Composition => ({
      genus: id(field, genus, ['term', 'composition'], role),
      qualifiers: qualifiers.map(({ relation, filler }) => ({
        relation: id(field, relation, ['relation']),
        filler: inParts(field, filler, role),
      })),
    });
    for (const field of COMPOSED_FIELDS) {
      const role = field === 'quality' ? field : 'entity';
      own[field] =
        stated[field] && compositionId(inParts(field, parseComposition(stated[field])!, role));
    }
    for (const field of ['phenotype', 'unit'] as const)
      own[field] = stated[field] && id(field, stated[field], ['term']);
    own.genes = stated.genes?.map((gene) => id('genes', gene, ['gene']));
    own.publication = stated.publication && id('publication', stated.publication, ['publication']);
    const type = stated.subject_type;
    if (stated.subject && type !== 'genotype') {
      const kinds = (type ? [type] : SUBJECT_TYPES).map((one) => (one === 'taxon' ? 'term' : one));
      own.subject = id('subject', stated.subject, kinds, 'subject');
    }
    return own as Statement;
  }

  /** A term in the wrong field. Only use tells what an ontology is of, so most are only warnings. */
  private checkRoles(statement: Statement): void {
    const { lexicon } = this;
    const [entity, quality] = [statement.entity, statement.quality].map((id) =>
      lexicon.find(parseComposition(id ?? '')?.genus ?? ''),
    );
    if (entity && lexicon.typeOf(entity) === 'taxon')
      this.warnings.push({
        field: 'entity',
        message: `the entity ${described(entity)} is a taxon`,
      });
    if (!quality || quality.attribute) return;
    if (entity?.attribute)
      this.faults.push({
        field: 'quality',
        message: `its entity is a quality, and its quality, ${described(quality)}, is not. Change them round`,
      });
    else if (lexicon.typeOf(quality) === 'taxon' || !lexicon.couldBeTaxon(quality))
      this.warnings.push({
        field: 'quality',
        message: `${described(quality)} is not known as a quality`,
      });
  }

  /** A new id as it will be spelled once it is known, so that no other spelling makes a twin. */
  private newId(text: string): string | undefined {
    const id = asId(text);
    return id && this.lexicon.spellings(id).curie;
  }

  /** A sentence for someone who may have meant a known subject by a new genotype's name. */
  private hint(text: string): string {
    const { lexicon } = this;
    const named = lexicon.named(text).find((other) => isSubjectType(lexicon.typeOf(other)));
    return named && asId(text) === undefined
      ? `. If it is the ${lexicon.typeOf(named)} of that name, give its id, ${named.id}`
      : '';
  }

  private composition(field: Field, { genus, qualifiers }: Composition): Composition {
    // A post-composition that is in use has an id of its own too.
    const known = this.lexicon.find(genus);
    const inner =
      known?.kind === 'composition'
        ? parseComposition(known.id)!
        : { genus: this.term(field, genus), qualifiers: [] };
    const own = qualifiers.map(({ relation, filler }) => {
      const found = this.lexicon.find(relationSpelling(relation));
      if (found?.kind !== 'relation')
        this.faults.push({
          field,
          message: `its ${field} uses ${quote(relation)}, which is no known relation`,
        });
      return { relation: found?.id ?? relation, filler: this.composition(field, filler) };
    });
    return { genus: inner.genus, qualifiers: [...inner.qualifiers, ...own] };
  }

  private term(field: Field, id: string): string {
    const found = this.lexicon.find(id);
    const refuse = (message: string): string => (this.faults.push({ field, message }), id);
    if (!found) return refuse(`its ${field} ${quote(id)} is no known term`);
    if (found.kind !== 'term')
      return refuse(`its ${field} ${described(found)} is a ${found.kind}, and no term`);
    const current = this.lexicon.current(found);
    if (current.isObsolete)
      return refuse(`its ${field} ${described(current)} is obsolete, with no single replacement`);
    if (current !== found || found.alternateIds.includes(id))
      this.warnings.push({
        field,
        message: `${id} has moved, and is saved as ${described(current)}`,
      });
    if (current.ontologies.length === 0)
      this.warnings.push({
        field,
        message: `${current.id} is used in the data, and is in no loaded ontology`,
      });
    return current.id;
  }

  /** A genotype or a publication that is known only by its name is stored by that name. */
  private spelling(found: Entry, kind: 'genotype' | 'publication'): string {
    return found.iri.endsWith(mint(kind, found.name)) && found.isSaved ? found.name : found.id;
  }

  private subject({
    subject,
    subject_type: stated,
    genes,
  }: Statement): Pick<TypedStatement, 'subject' | 'subject_type'> {
    const { lexicon } = this;
    const field = 'subject';
    const id = this.newId(subject);
    const found = lexicon.find(subject);
    const refuse = (message: string): Pick<TypedStatement, 'subject' | 'subject_type'> => {
      this.faults.push({ field, message });
      return { subject, subject_type: stated ?? 'taxon' };
    };
    if (!found || (id === undefined && found.kind !== 'genotype')) {
      if (id !== undefined && lexicon.hasTermsOf(prefixOf(id)))
        return refuse(`its subject ${id} is no known term`);
      if (stated !== 'genotype')
        return refuse(
          `its subject ${quote(subject)} is not known. If it is a new genotype, give the subject_type "genotype"`,
        );
      this.warnings.push({
        field,
        message: `${quote(subject)} is a new genotype${this.hint(subject)}`,
      });
      return { subject: id ?? subject, subject_type: 'genotype' };
    }

    const type = found.kind === 'term' && lexicon.couldBeTaxon(found) ? 'taxon' : found.kind;
    if (!isSubjectType(type))
      return refuse(`its subject ${described(found)} is no taxon, gene, genotype or disease`);
    // Editors' formats call every subject a genotype.
    if (stated && stated !== 'genotype' && stated !== type)
      return refuse(`its subject ${described(found)} is a ${type}, and no ${stated}`);
    if (type === 'genotype' && genes && !found.isSaved)
      this.warnings.push({
        field: 'genes',
        message: `the sources' own phenotypes of ${found.id} do not count for genes that a statement gives it`,
      });
    return {
      subject: type === 'taxon' ? this.term(field, subject) : this.spelling(found, 'genotype'),
      subject_type: type,
    };
  }

  private gene(text: string): string {
    const [found, id] = [this.lexicon.find(text), this.newId(text)];
    if (found?.kind === 'gene') return found.id;
    if (found ?? (id === undefined || this.lexicon.hasTermsOf(prefixOf(id))))
      this.faults.push({
        field: 'genes',
        message: `${quote(text)} is not the id or the name of a gene`,
      });
    else this.warnings.push({ field: 'genes', message: `${id} is a new gene` });
    return id ?? text;
  }

  private publication(text: string): string {
    const [found, id] = [this.lexicon.find(text), this.newId(text)];
    if (found?.kind === 'publication') return this.spelling(found, 'publication');
    if (found && id !== undefined)
      this.faults.push({
        field: 'publication',
        message: `its publication ${described(found)} is a ${found.kind}`,
      });
    else
      this.warnings.push({
        field: 'publication',
        message: `${quote(text)} is a new publication`,
      });
    return id ?? text;
  }
}

function isSubjectType(type: string): type is SubjectType {
  return SUBJECT_TYPES.some((known) => known === type);
}

function described({ id, name }: Entry): string {
  return id === name ? id : `${id} ${quote(name)}`;
}

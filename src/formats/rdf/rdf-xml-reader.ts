import { RdfXmlParser, type IActiveTag } from 'rdfxml-streaming-parser';
import type { SaxesParser } from 'saxes';
import { messageOf } from '../../platform/errors.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { MAX_RDF_DEPTH, checkLength, tooDeep } from '../limits.js';
import { BrokenFileError, quote } from '../problem.js';
import { decodeText, type Bytes } from '../text.js';
import { escapeXml } from '../xml-text.js';
import { RdfDocument, type ParsedQuad } from './document.js';
import { Entities } from './entities.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

const ID_ATTRIBUTES = new Set(['about', 'resource', 'datatype', 'ID', 'nodeID']);

/**
 * The library alone would accept a file that is cut short, keep only the last piece of a text that a
 * comment or CDATA divides, drop text beside an element, and leave an entity inside another as it is.
 */
class WholeFileParser extends RdfXmlParser {
  private readonly xml = this['saxParser'] as SaxesParser;
  private readonly open = this['activeTagStack'] as IActiveTag[];
  private text = '';
  private lengthRead = 0;
  private sinceTag = 0;
  private tagLine = 1;

  constructor(
    private readonly document: RdfDocument,
    baseIRI: string,
  ) {
    super({ baseIRI, trackPosition: true, validateUri: false });
    this.xml.on('error', (error) => {
      throw error;
    });
  }

  /** Takes the next piece of the file, or null at its end. */
  feed(text: string | null): void {
    this.lengthRead += text?.length ?? 0;
    this.sinceTag += text?.length ?? 0;
    try {
      this.xml.write(text);
    } catch (error) {
      const reason = messageOf(error).replace(/^(\d+:\d+|Line \d+ column \d+): |\.$/g, '');
      throw new BrokenFileError(
        error instanceof BrokenFileError ? error.message : `This is not valid RDF/XML: ${reason}.`,
        this.xml.line,
      );
    }
    checkLength('The text after this tag', this.sinceTag, this.tagLine);
  }

  override push(quad: ParsedQuad): boolean {
    this.document.add(quad);
    return true;
  }

  protected override onText(text: string): void {
    this.text += text;
  }

  protected override onTag(tag: Tag): void {
    if (this.open.length >= MAX_RDF_DEPTH) throw tooDeep('Elements', MAX_RDF_DEPTH, this.xml.line);
    this.sinceTag = 0;
    this.tagLine = this.xml.line;
    this.passText(true);
    for (const attribute of Object.values(tag.attributes)) {
      if (attribute.uri === NAMESPACES.rdf && ID_ATTRIBUTES.has(attribute.local))
        attribute.value = attribute.value.trim();
    }
    if (this.open.length === 0) {
      if (tag.local.toLowerCase() === 'html')
        throw new Error('it is a web page. Download the raw file');
      for (const [prefix, iri] of Object.entries(tag.ns)) this.document.prefixes.set(prefix, iri);
    }
    super.onTag(tag);
  }

  protected override onCloseTag(): void {
    const tag = this.open.at(-1);
    this.passText(Boolean(tag?.hadChildren ?? !tag?.predicate));
    super.onCloseTag();
  }

  protected override onDoctype(doctype: string): void {
    const entities = new Entities(doctype, () => this.lengthRead);
    for (const name of entities.names())
      Object.defineProperty(this.xml.ENTITIES, name, { get: () => entities.use(name) });
  }

  private passText(mustBeBlank: boolean): void {
    const { text } = this;
    this.text = '';
    const isMarkup = this.open.at(-1)?.childrenStringTags !== undefined;
    if (mustBeBlank && text.trim() !== '' && !isMarkup) {
      throw new Error(`the text ${quote(text)} stands where only elements may`);
    }
    super.onText(isMarkup ? escapeXml(text).replaceAll('&quot;', '"') : text);
  }
}

export async function readRdfXml(bytes: Bytes, base: string): Promise<RdfDocument> {
  const document = new RdfDocument();
  const parser = new WholeFileParser(document, base);
  for await (const text of decodeText(bytes)) parser.feed(text);
  parser.feed(null);
  return document;
}

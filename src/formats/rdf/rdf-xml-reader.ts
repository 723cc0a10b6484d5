import { RdfXmlParser, type IActiveTag } from 'rdfxml-streaming-parser';
import type { SaxesParser } from 'saxes';
import { messageOf } from '../../errors.js';
import { BrokenFileError, quote } from '../problem.js';
import { decodeText, type Bytes } from '../text.js';
import { escapeXml } from '../xml-text.js';
import { RdfDocument, type ParsedQuad } from './document.js';
import { entitiesIn } from './entities.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/**
 * The library alone would accept a file that is cut short, keep only the last piece of a text that a
 * comment or CDATA divides, drop text beside an element, and leave an entity inside another as it is.
 */
class WholeFileParser extends RdfXmlParser {
  readonly xml = this['saxParser'] as SaxesParser;
  private readonly open = this['activeTagStack'] as IActiveTag[];
  private text = '';

  constructor(
    private readonly document: RdfDocument,
    baseIRI: string,
  ) {
    super({ baseIRI, trackPosition: true, validateUri: false });
    this.xml.on('error', (error) => {
      throw error;
    });
  }

  override push(quad: ParsedQuad): boolean {
    this.document.add(quad);
    return true;
  }

  protected override onText(text: string): void {
    this.text += text;
  }

  protected override onTag(tag: Tag): void {
    this.passText(true);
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
    for (const [name, text] of entitiesIn(doctype)) this.xml.ENTITIES[name] = text;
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
  const { xml } = new WholeFileParser(document, base);
  const feed = (text: string | null): void => {
    try {
      xml.write(text);
    } catch (error) {
      const reason = messageOf(error).replace(/^(\d+:\d+|Line \d+ column \d+): |\.$/g, '');
      throw new BrokenFileError(`This is not valid RDF/XML: ${reason}.`, xml.line);
    }
  };
  for await (const text of decodeText(bytes)) feed(text);
  feed(null);
  return document;
}

import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { detectFormat } from '../../formats/detect.js';
import { readEndnote, type Bibliography } from '../../formats/endnote.js';
import { readHomologies, type HomologyTable } from '../../formats/homology.js';
import { readHpo, type HpoTable } from '../../formats/hpo.js';
import { MAX_FILE_BYTES, inBytes } from '../../formats/limits.js';
import { readNexml } from '../../formats/nexml/reader.js';
import type { Study } from '../../formats/nexml/study.js';
import { isoDate, readObo, valueOf, type OboDocument } from '../../formats/obo/reader.js';
import { BrokenFileError, place, type Problem, type Report } from '../../formats/problem.js';
import { ontologyIn, type RdfOntology } from '../../formats/rdf/outline.js';
import { readRdf } from '../../formats/rdf/reader.js';
import { STATEMENT_FORMATS } from '../../formats/statements/formats.js';
import type { StatementFile } from '../../formats/statements/statement.js';
import { headOf, type Bytes } from '../../formats/text.js';
import { readZfin, type ZfinTable } from '../../formats/zfin/reader.js';
import { PhenokbError, codeOf, messageOf } from '../../platform/errors.js';
import { sourceGraph } from '../../rdf/minted.js';
import { checksumOf } from '../../snapshot/checksum.js';
import type { SourceRecord } from '../../snapshot/manifest.js';
import type { ProblemLog } from '../problem-log.js';
import type { SourceFile } from './source-files.js';

export type Ontology = OboDocument | RdfOntology;

const VERSION_TAGS = ['data-version', 'version', 'date'];

/** A source file that has been read. */
export interface Source<Content> {
  readonly name: string;
  readonly content: Content;
  readonly report: Report;
}

/** What the source files hold, and what became of each. */
export class Sources {
  readonly records: SourceRecord[] = [];
  readonly ontologies: Source<Ontology>[] = [];
  readonly studies: Source<Study>[] = [];
  readonly zfinTables: Source<ZfinTable>[] = [];
  readonly homologyTables: Source<HomologyTable>[] = [];
  readonly hpoTables: Source<HpoTable>[] = [];
  readonly statementFiles: Source<StatementFile>[] = [];
  readonly bibliographies: Source<Bibliography>[] = [];

  constructor(
    private readonly log: ProblemLog,
    private readonly keepGoing: boolean,
  ) {}

  async read(file: SourceFile): Promise<void> {
    const { name } = file;
    let sha256: string | undefined;
    try {
      await checkSize(file.path);
      sha256 = await checksumOf(file.path);
      this.records.push({ name, ...(await this.readContent(file)), sha256 });
    } catch (error) {
      const { message, line } = asBrokenFile(error);
      if (!this.keepGoing) {
        const advice = 'Mend the file, or build without it by adding --keep-going.';
        throw new PhenokbError(`${place(name, line)}: ${message}\n${advice}`);
      }
      const report = this.log.reporter(name);
      report({ kind: 'broken-file', line, message: `${message} Nothing in this file is loaded.` });
      this.records.push({ name, status: 'broken', sha256 });
    }
  }

  private async readContent({ name, path }: SourceFile): Promise<Omit<SourceRecord, 'name'>> {
    const report = this.log.reporter(name);
    const format = detectFormat(await reading(path, headOf), name);
    if (!format) {
      report({ kind: 'skipped-file', message: 'Skipped: the file is of no known format.' });
      return { status: 'skipped' };
    }
    if (!format.reader) {
      const message = `Not read: this is ${format.name}, for which phenokb has no reader.`;
      report({ kind: 'not-read', message: [message, format.advice].join(' ').trim() });
      return { status: 'not-read', format: format.name };
    }

    const loaded = { status: 'loaded', format: format.name, graph: sourceGraph(name) } as const;
    const load = async <Content extends { problems: readonly Problem[] }>(
      sources: Source<Content>[],
      read: (bytes: Bytes) => Promise<Content>,
    ): Promise<Content> => {
      const content = await reading(path, read);
      for (const problem of content.problems) report(problem);
      sources.push({ name, content, report });
      return content;
    };
    switch (format.reader) {
      case 'nexml':
        return { ...loaded, generator: (await load(this.studies, readNexml)).generator };
      case 'zfin':
        await load(this.zfinTables, (bytes) => readZfin(bytes, format.delimiter));
        return loaded;
      case 'homology':
        await load(this.homologyTables, (bytes) => readHomologies(bytes, format.delimiter));
        return loaded;
      case 'hpo':
        return {
          ...loaded,
          version: (await load(this.hpoTables, (bytes) => readHpo(bytes, format.delimiter)))
            .version,
        };
      case 'statements':
        await load(this.statementFiles, STATEMENT_FORMATS[format.format].read);
        return loaded;
      case 'endnote':
        await load(this.bibliographies, readEndnote);
        return loaded;
      default: {
        const { reader } = format;
        const { header } = await load(this.ontologies, async (bytes) =>
          reader === 'obo' ? readObo(bytes) : ontologyIn(await readRdf(bytes, reader, name)),
        );
        return {
          ...loaded,
          version: isoDate(VERSION_TAGS.map((tag) => valueOf(header, tag)).find(Boolean)),
        };
      }
    }
  }
}

async function checkSize(path: string): Promise<void> {
  if ((await stat(path)).size <= MAX_FILE_BYTES) return;
  throw new BrokenFileError(`The file is over the limit of ${inBytes(MAX_FILE_BYTES)}. Split it.`);
}

async function reading<T>(path: string, read: (bytes: Bytes) => Promise<T>): Promise<T> {
  const stream = createReadStream(path);
  try {
    return await read(stream);
  } finally {
    stream.destroy();
  }
}

function asBrokenFile(error: unknown): BrokenFileError {
  if (error instanceof BrokenFileError) return error;
  if (!/^E[A-Z]+$/.test(codeOf(error) ?? '')) throw error;
  // The system's message ends with the file's full path, which a public problem log must not show.
  return new BrokenFileError(`The file cannot be read (${messageOf(error).split(',')[0]}).`);
}

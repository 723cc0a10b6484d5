import type { Candidate, CandidateMatch, CandidatesAnswer } from '../../answers/evolution.js';
import { append } from '../../platform/collections.js';
import { paper } from '../citations.js';
import { checkbox, form, thingField } from '../forms.js';
import { counted, joined, markup, plain, text, type Content } from '../html.js';
import { downloads, type Page } from '../layout.js';
import { actions, databaseLink, pager, section, table } from '../parts.js';
import type { Query, View } from '../view.js';

const MATCHES: Record<CandidateMatch, string> = {
  same: 'the same phenotype',
  implies: 'implies it',
  lesser: 'a lesser change',
  related: 'a related change',
};

const MOST_GENES = 10;

const METHOD =
  'Mutants with the very phenotype lead. Then come those that imply it, and then those with a lesser or a related change of the same structure.';

export function candidatesPage(
  view: View,
  answer: CandidatesAnswer | undefined,
  size: number,
): Page {
  const what = [answer?.entity?.name, answer?.quality?.name].filter(Boolean).join(', ');
  const title = `Candidate genes${what && `: ${what}`}${answer?.taxon ? ` in ${answer.taxon.name}` : ''}`;
  return {
    title: plain(title),
    body: [
      markup`<h1>${text(title)}</h1><p class="note">${METHOD} A clade asks by what changes among the taxa directly below it.</p>`,
      form(
        view.href('candidates'),
        [
          thingField(view, 'entity', 'Anatomy', 'entity', 'a structure'),
          thingField(view, 'quality', 'Quality', 'quality', 'any change'),
          thingField(view, 'taxon', 'Clade', 'taxon', 'none'),
        ],
        checkbox(view, 'profile', "By the taxon's own phenotypes", 'own'),
      ),
      answer && [
        candidateList(view, answer),
        answer.total > 0 && [
          pager(view, answer.total, size, ['gene', 'genes']),
          markup`<p class="note">Download all as ${downloads(view, ['csv', 'tsv', 'json', 'ttl'])}.</p>`,
        ],
        actions(
          answer.entity &&
            answer.quality && [
              view.href('trait', { entity: answer.entity.id, quality: answer.quality.id }),
              'Which taxa show it',
            ],
          answer.taxon && [
            view.href('changes', { taxon: answer.taxon.id }),
            'What changes in the clade',
          ],
        ),
      ],
    ],
  };
}

/** For another page: the best few. Nothing, where no mutants are loaded. */
export async function candidatesFor(view: View, question: Query, title: Content): Promise<Content> {
  if (view.site.manifest.counts.genes === 0) return false;
  const answer = await view.ask<CandidatesAnswer>('candidates', {
    ...question,
    limit: MOST_GENES,
    examples: 8,
  });
  const all =
    answer.total > MOST_GENES &&
    markup` These are the first ${MOST_GENES} of <a href="${view.href('candidates', question)}">${counted(answer.total, 'gene')}</a>.`;
  return section(title, candidateList(view, answer), answer.total > 0 && [METHOD, all]);
}

function candidateList(view: View, { genes, message, taxon }: CandidatesAnswer): Content {
  if (message) return markup`<p class="empty">${text(message)}</p>`;
  return genes.map((gene, rank) => {
    const [first] = gene.evidence;
    const more = gene.evidence_count - gene.evidence.length;
    return markup`<details class="file candidate"${rank === 0 && markup` open`}><summary><b>${view.name(gene)}</b> <span class="badge ${gene.match_type}">${MATCHES[gene.match_type]}</span> <span class="gist">${first && text(first.phenotype.name)}</span></summary>${evidenceTable(view, gene, taxon !== undefined)}<p class="note">${more > 0 && `And ${counted(more, 'weaker piece')} of evidence. `}${joined([markup`<a href="${view.hrefOf(gene)}">Its page</a>`, databaseLink(view, gene)].filter(Boolean), ' · ')}</p></details>`;
  });
}

function evidenceTable(view: View, { evidence }: Candidate, showsQuery: boolean): Content {
  const groups = new Map<string, Candidate['evidence']>();
  for (const piece of evidence)
    append(groups, `${piece.phenotype.id} ${piece.genotype?.id}`, piece);
  return table(
    ['Mutant phenotype', 'Match', 'In the taxon', 'Genotype', 'Paper'],
    [...groups.values()].map((pieces) => {
      const { phenotype, match_type: match, query, query_quality: quality, genotype } = pieces[0]!;
      return [
        view.link(phenotype),
        MATCHES[match],
        showsQuery &&
          markup`<a href="${view.href('trait', { entity: query.id, quality: quality?.id })}">${text(`${query.name}, ${quality?.name}`)}</a>`,
        genotype && view.link(genotype),
        joined(pieces.map((piece) => paper(view, piece))),
      ];
    }),
  );
}

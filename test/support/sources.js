const escape = (text) => String(text).replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** An OBO file. Each term is its id and then its clauses, as in `['X:1', 'name: bone']`. */
export function obo(terms, header = '') {
  const stanzas = terms.map((term) =>
    typeof term === 'string' ? term : `[Term]\nid: ${term.join('\n')}`,
  );
  return `format-version: 1.4\n${header}\n\n${stanzas.join('\n\n')}\n`;
}

/** An id, or `[genus, relation, filler, relation, filler, …]` for a post-composition. */
function typeref(term) {
  const [genus, ...rest] = [term].flat(1);
  let qualifiers = '';
  for (let at = 0; at < rest.length; at += 2) {
    const filler = `<p:holds_in_relation_to>${typeref(rest[at + 1])}</p:holds_in_relation_to>`;
    qualifiers += `<p:qualifier relation="${rest[at]}">${filler}</p:qualifier>`;
  }
  return `<p:typeref about="${escape(genus)}">${qualifiers}</p:typeref>`;
}

function phenotype({ e, q, re, count }) {
  const related = re ? `<p:related_entity>${typeref(re)}</p:related_entity>` : '';
  const counted = count === undefined ? '' : ` count="${count}"`;
  return `<p:phenotype_character>
    ${e ? `<p:bearer>${typeref(e)}</p:bearer>` : ''}
    ${q ? `<p:quality${counted}>${typeref(q)}${related}</p:quality>` : ''}
  </p:phenotype_character>`;
}

function states(character, column, otus) {
  const single = character.states.map(
    (state, symbol) => `<state id="s${column}-${symbol}" symbol="${symbol}" label="state ${symbol}">
      <meta property="ps:describesPhenotype">
        <p:phenotype>${[state].flat().map(phenotype).join('')}</p:phenotype>
      </meta></state>`,
  );
  const mixed = new Set(otus.map(({ row }) => row.split(' ')[column]).filter((v) => v.length > 1));
  const sets = [...mixed].map((value) => {
    const tag = `${value.includes('+') ? 'polymorphic' : 'uncertain'}_state_set`;
    const members = value.split(/[+/]/).map((symbol) => `<member state="s${column}-${symbol}"/>`);
    return `<${tag} id="s${column}-${value}">${members.join('')}</${tag}>`;
  });
  return `<states id="states${column}">${[...single, ...sets].join('\n')}</states>`;
}

/**
 * A NeXML file. A state is `{ e, q, re, count }` or a list of those. An OTU's `row` has a word for
 * each character: `0`, `0+1` if polymorphic, `0/1` if uncertain, or `?`.
 */
export function nexml({ pub = 'PUB:1', characters, otus }) {
  const otu = ({ label, taxon }, index) => `<otu id="o${index}" label="${escape(label ?? taxon)}">
    ${taxon ? `<meta rel="dwc:taxonID" href="${escape(taxon)}"/>` : ''}</otu>`;
  const char = ({ label }, column) =>
    `<char id="c${column}" states="states${column}" label="${escape(label ?? column + 1)}"/>`;
  const cell = (value, column) =>
    value === '?' ? '' : `<cell char="c${column}" state="s${column}-${value}"/>`;
  const row = (of, index) => `<row otu="o${index}">${of.row.split(' ').map(cell).join('')}</row>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<nexml xmlns="http://www.nexml.org/2009" xmlns:dc="http://purl.org/dc/terms/"
  xmlns:dwc="http://rs.tdwg.org/dwc/terms/" xmlns:ps="http://vocab.phenoscape.org/"
  xmlns:p="http://www.bioontologies.org/obd/schema/pheno">
  ${pub ? `<meta property="dc:references">${escape(pub)}</meta>` : ''}
  <otus>${otus.map(otu).join('\n')}</otus>
  <characters>
    <format>
      ${characters.map((character, column) => states(character, column, otus)).join('\n')}
      ${characters.map(char).join('\n')}
    </format>
    <matrix>${otus.map(row).join('\n')}</matrix>
  </characters>
</nexml>`;
}

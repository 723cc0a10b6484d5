import type { Binding } from '../services/binding.js';
import type { Lexicon } from '../services/lexicon.js';
import { GRAPH } from '../services/named-queries.js';
import { throwUnknown } from '../services/parameters.js';
import type { OfferedFile } from '../services/subjects.js';
import type { Downloads } from './downloads.js';
import { ontologyFormat } from './formats.js';

/** An ontology as a file, as the named query `ontology-download` asks for it. */
export function offerOntology(
  downloads: Downloads,
  lexicon: Lexicon,
  { settings, slots }: Binding,
): OfferedFile {
  const ontology = lexicon.get(slots.get('id')![0]!)!;
  const subsets = slots.get('subset')?.filter((iri) => lexicon.subsetsOf(ontology).includes(iri));
  if (subsets?.length === 0)
    throwUnknown('subset', `subset of ${ontology.id}`, settings.get('subset')!);
  const obsolete = settings.get('obsolete') === 'true';
  return {
    id: ontology.id,
    write: (name, signal) =>
      downloads.write(
        slots.get(GRAPH)![0]!,
        { format: ontologyFormat(name)!.name, subsets, obsolete },
        signal,
      ),
  };
}

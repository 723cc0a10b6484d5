import { Curated } from '../curation/curated.js';
import * as statements from '../curation/listing.js';
import type { Saved } from '../curation/saved.js';
import { completeAnnotations, overruled } from '../evolution/annotations.js';
import { findCandidates } from '../evolution/candidates.js';
import { findChanges } from '../evolution/changes.js';
import { Evidence } from '../evolution/evidence.js';
import { Evolution } from '../evolution/evolution.js';
import { findGroups } from '../evolution/groups.js';
import { findMatrix } from '../evolution/matrix.js';
import { findCharacters, findHolders } from '../evolution/outlines.js';
import { findTree } from '../evolution/taxon-tree.js';
import { findTrait } from '../evolution/trait.js';
import { Downloads } from '../export/downloads.js';
import { offerOntology } from '../export/offer.js';
import { Links } from '../ontology/links.js';
import { TermGraph } from '../ontology/term-graph.js';
import { Lazy } from '../platform/lazy.js';
import { inTurns, unlessAborted } from '../platform/turns.js';
import { TRUE } from '../rdf/term.js';
import { TermSearch } from '../search/term-search.js';
import { TraitSearch } from '../search/trait-search.js';
import { rowsOfIndex, type Services, type ServicesSetup } from '../services/services.js';
import type { Found, Lookup, Subjects } from '../services/subjects.js';
import * as similarity from '../similarity/answers.js';
import { Profiles } from '../similarity/profiles.js';
import { Findings } from '../validate/listing.js';
import { StatedTheory } from '../why/stated-theory.js';
import { explain } from '../why/why.js';

/** The services over one snapshot, once they show every saved statement. */
export function openServices(
  setup: Omit<ServicesSetup, 'subjectsOf'>,
  saved: Saved,
): Promise<Curated> {
  return Curated.open({ ...setup, subjectsOf: (services) => subjectsOf(services, saved) }, saved);
}

/** Puts the subjects behind the names that the headers in `queries/` use. Each loads when it is first wanted. */
function subjectsOf(services: Services, saved: Saved): Subjects {
  const { lexicon, values, setup } = services;
  const links = new Lazy(async () => inTurns(Links.of(await rowsOfIndex(setup, 'links'))));
  const theory = new Lazy(async () =>
    inTurns(StatedTheory.of(await rowsOfIndex(setup, 'why'), lexicon)),
  );
  let earlier: Evidence | undefined;
  const evolution = new Lazy(async () => {
    const before = earlier;
    const [linked, rows] = await Promise.all([
      links.get(),
      before
        ? services.rowsFor('evidence', { statements: [TRUE] })
        : rowsOfIndex(setup, 'evidence'),
    ]);
    const evidence = (earlier = await inTurns(Evidence.of(rows, before)));
    return new Evolution(evidence, linked, lexicon, values);
  });
  const profiles = new Lazy(async () =>
    inTurns(Profiles.of(...(await Promise.all([rowsOfIndex(setup, 'profiles'), evolution.get()])))),
  );
  const on =
    <T>(lazy: Lazy<T>, find: (loaded: T, lookup: Lookup) => Found | Promise<Found>) =>
    async (lookup: Lookup): Promise<Found> =>
      find(await unlessAborted(lazy.get(), lookup.signal), lookup);

  const closing = new AbortController();
  const terms = new TermSearch(lexicon);
  const everything = new TermSearch(lexicon, true);
  const traits = new TraitSearch(lexicon, services.addresses);
  const graph = new TermGraph(links.get, lexicon);
  const downloads = new Downloads(setup.snapshot, setup.base);
  const findings = new Findings(setup.snapshot);

  return {
    indexes: {
      search: (lookup) => terms.find(lookup),
      everything: on(evolution, async (loaded, lookup) => ({
        ...(await everything.findAny(lookup)),
        rows: traits.find(lookup, loaded),
      })),
      graph: (lookup) => graph.find(lookup),
      findings: (lookup) => findings.find(lookup),
      tree: on(evolution, findTree),
      holders: on(evolution, findHolders),
      characters: on(evolution, findCharacters),
      groups: on(evolution, (loaded, lookup) => findGroups(loaded, lookup, setup.base)),
      matrix: on(evolution, findMatrix),
      changes: on(evolution, findChanges),
      candidates: on(evolution, findCandidates),
      trait: on(evolution, findTrait),
      why: on(evolution, async (loaded, lookup) =>
        explain(
          {
            evolution: loaded,
            theory: await theory.get(),
            xrefsOf: (ends) => services.rowsFor('xrefs', { terms: ends }),
          },
          lookup,
        ),
      ),
      similar: on(profiles, similarity.findSimilar),
      comparison: on(profiles, similarity.compareProfiles),
      sufficiency: on(profiles, similarity.rateProfile),
      enrichment: on(profiles, similarity.findEnriched),
      decay: on(profiles, similarity.runDecay),
      statements: (lookup) => statements.findStatements(saved, setup.queries, lookup),
      statement: (lookup) => statements.findStatement(saved, lookup),
      history: (lookup) => statements.findHistory(saved, lookup),
      fields: () => statements.listFields(setup.queries),
    },
    files: { ontology: (binding) => offerOntology(downloads, lexicon, binding) },
    slots: {
      overruled: async ({ settings, slots }) =>
        settings.get('inherited') === 'true' && slots.has('subject')
          ? overruled(await evolution.get(), slots.get('subject')![0]!)
          : [],
    },
    completions: {
      annotations: async (rows, binding, signal) =>
        binding.slots.has('entity') ||
        ['sources', 'regions'].some((name) => binding.settings.get(name) === 'true')
          ? inTurns(
              completeAnnotations(await unlessAborted(evolution.get(), signal), rows, binding),
              signal,
            )
          : rows,
    },

    async prepare() {
      // The most wanted come first. The store's thread and the similarity thread work while this one does.
      await Promise.all([evolution.get(), everything.prepare()]);
      await inTurns((await evolution.get()).prepare(), closing.signal);
      await Promise.all([profiles.get().then((loaded) => loaded.prepare()), theory.get()]);
    },

    amend({ hasNewLinks }) {
      if (hasNewLinks) links.started = theory.started = undefined;
      void profiles.started?.then(
        ({ thread }) => thread.retire(),
        () => {},
      );
      profiles.started = evolution.started = undefined;
    },

    async close() {
      closing.abort();
      await profiles.started?.then(
        ({ thread }) => thread.close(),
        () => {},
      );
    },
  };
}

import { quote } from '../formats/problem.js';
import { PhenokbError, messageOf } from '../platform/errors.js';
import { QueryError } from '../platform/query-error.js';
import type { Overlay, Plan } from './overlay.js';
import type { LiveVersion, Saved } from './saved.js';

type Aside = Pick<Saved, 'setAside' | 'strayLines'>;

/** Plans for all the statements that can be shown, so that one which cannot hides no other. */
export class Sieve {
  private readonly reasons = new WeakMap<LiveVersion, string>();
  private shown: ReadonlySet<LiveVersion> = new Set();

  constructor(private readonly overlay: Overlay) {}

  async plan(saved: Saved): Promise<{ plan: Plan; setAside: Saved['setAside'] }> {
    const { overlay, reasons } = this;
    const [versions, strayLines] = [[...saved.live.values()], [...saved.strayLines]];
    const sound = (): LiveVersion[] => versions.filter((version) => !reasons.has(version));
    const attempt = async (): ReturnType<Sieve['plan']> => {
      const setAside = new Map(
        versions.filter((one) => reasons.has(one)).map((one) => [one, reasons.get(one)!]),
      );
      const plan = await overlay.plan(sound(), reportsOf({ setAside, strayLines }));
      this.shown = new Set(sound());
      return { plan, setAside };
    };

    for (const version of sound()) {
      try {
        overlay.describe(version);
      } catch (error) {
        reasons.set(version, reasonOf(error));
      }
    }
    return attempt().catch(async (error: unknown) => {
      // The store is away or busy, which is no statement's fault.
      if (error instanceof QueryError) throw error;
      const good = sound().filter((version) => this.shown.has(version));
      // If even those fail, no newcomer is to blame.
      await overlay.plan(good);
      await this.sift(
        good,
        sound().filter((version) => !this.shown.has(version)),
      );
      return attempt();
    });
  }

  /** Finds by halving the suspects that cannot be planned beside `good`, and adds the others to those. */
  private async sift(good: LiveVersion[], suspects: readonly LiveVersion[]): Promise<void> {
    try {
      await this.overlay.plan([...good, ...suspects]);
      for (const version of suspects) good.push(version);
    } catch (error) {
      if (error instanceof QueryError || suspects.length === 0) throw error;
      if (suspects.length === 1) return void this.reasons.set(suspects[0]!, reasonOf(error));
      const half = suspects.length >> 1;
      await this.sift(good, suspects.slice(0, half));
      await this.sift(good, suspects.slice(half));
    }
  }
}

/** A message for each thing in the journal that does not show. */
export function reportsOf({ setAside, strayLines }: Aside): string[] {
  return [
    ...strayLines.map(
      (line) =>
        `Line ${line} of the journal is damaged or holds no record, and is set aside. Any save or deletion that it had does not count. A backup may have it whole.`,
    ),
    ...[...setAside].map(([{ id, version, author }, reason]) =>
      `The statement ${quote(id)}, at version ${version}, is set aside: ${reason}. It stays in the journal, and its author, ${quote(author)}, can replace or delete it.`.toWellFormed(),
    ),
  ];
}

function reasonOf(error: unknown): string {
  return error instanceof PhenokbError
    ? error.message
    : `its triples cannot be worked out (${quote(messageOf(error), 200)})`;
}

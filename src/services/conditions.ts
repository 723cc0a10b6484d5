/** Each parameter's value as text. One that was not given, and has no default, is absent. */
export type Settings = ReadonlyMap<string, string>;

/** `parts`, `not parts`, `group=root`, joined by `and` and then by `or`. */
export class Condition {
  private readonly alternatives: { isNegated: boolean; name: string; value?: string }[][];

  constructor(text: string) {
    this.alternatives = text.split(' or ').map((alternative) =>
      alternative.split(' and ').map((test) => {
        const match = /^(not )?(\w+)(?:=(\w+))?$/.exec(test.trim());
        if (!match) throw new Error(`"${text}" is not a condition such as "a and not b=c".`);
        return { isNegated: match[1] !== undefined, name: match[2]!, value: match[3] };
      }),
    );
  }

  get names(): string[] {
    return this.alternatives.flat().map(({ name }) => name);
  }

  holds(settings: Settings): boolean {
    return this.alternatives.some((tests) =>
      tests.every(({ isNegated, name, value }) => {
        const setting = settings.get(name) ?? 'false';
        return isNegated !== (value === undefined ? setting !== 'false' : setting === value);
      }),
    );
  }
}

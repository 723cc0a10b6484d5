// The part of YASGUI that is used. Its own script defines it, so nothing of it is imported.

/** Namespaces, by prefix. */
export type Prefixes = Readonly<Record<string, string>>;

export interface Position {
  readonly line: number;
  readonly ch: number;
}

export interface Token {
  readonly start: number;
  readonly end: number;
  readonly string: string;
  readonly type: string | null;
  /** The parser's state after the token. */
  readonly state: {
    readonly OK: boolean;
    readonly errorMsg: string | null;
    /** The grammar's names for what may come next. */
    readonly possibleCurrent: readonly string[];
  };
}

export interface Change {
  readonly from: Position;
  /** The lines that were put in. */
  readonly text: readonly string[];
  readonly origin?: string;
}

/** The box that a query is written in. */
export interface Yasqe {
  readonly rootEl: HTMLElement;
  readonly queryValid: boolean;
  readonly config: { createShareableLink(): string };
  addPrefixes(prefixes: Prefixes): void;
  getLine(line: number): string;
  getLineTokens(line: number, precise: boolean): Token[];
  getPrefixesFromQuery(): Prefixes;
  getValue(): string;
  lineCount(): number;
  on(event: 'change', listener: (yasqe: Yasqe, change: Change) => void): void;
  on(event: 'queryResponse', listener: (yasqe: Yasqe, outcome: unknown) => void): void;
}

/** The results under it. */
export interface Yasr {
  readonly config: {
    prefixes(): Prefixes;
    errorRenderers: ((error: { text: string }) => Promise<HTMLElement>)[];
  };
  setResponse(response: { content?: string }, duration: number): void;
  storePluginConfig(plugin: string, config: object): void;
}

export interface Tab {
  getYasqe(): Yasqe;
  getYasr(): Yasr;
}

interface Completer {
  readonly name: string;
  readonly bulk: boolean;
  readonly persistenceId: null;
  readonly onInitialize: undefined;
  get(yasqe: Yasqe, token: Token): string[];
}

interface Tabs {
  addTab(isActive: boolean, config: object): Tab;
  getTab(id: string): Tab;
  on(event: 'tabAdd', listener: (tabs: Tabs, id: string) => void): void;
}

declare global {
  const Yasgui: {
    new (parent: HTMLElement, config: object): Tabs;
    Yasqe: {
      defaults: {
        autocompleters: string[];
        editorHeight: string;
        extraKeys: Record<string, (yasqe: Yasqe) => void>;
      };
      forkAutocompleter(from: string, changes: Completer): void;
    };
  };
}

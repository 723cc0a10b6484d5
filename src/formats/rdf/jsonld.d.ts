// The part of jsonld.js that phenokb calls. The published types describe its first version.
declare module 'jsonld' {
  export interface JsonLdEvent {
    readonly message: string;
    readonly details?: Readonly<Record<string, unknown>>;
  }

  const jsonld: {
    toRDF(
      input: unknown,
      options: {
        base: string;
        documentLoader(url: string): Promise<never>;
        eventHandler(call: { event: JsonLdEvent }): void;
      },
    ): Promise<unknown[]>;
  };
  export default jsonld;
}

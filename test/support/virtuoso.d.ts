export function startVirtuoso(
  folder: string,
  options?: { maxRows?: number; buffers?: number },
): Promise<{
  pid: number;
  store: { endpoint: string; graphStore: string; auth: { user: string; password: string } };
  sql(text: string): string;
  stop(): Promise<unknown>;
}>;

export function costlyRequests(
  url: string,
): Promise<{ route: string; types: string[]; path: string }[]>;

export function visit(
  url: string,
  path: string,
  client: { accept: string; milliseconds: number; pause?: number },
): Promise<{
  /** Undefined if the client left before the answer started. */
  status?: number;
  bytes: number;
  milliseconds: number;
  hasLeft: boolean;
  lookUps: { status: number; milliseconds: number }[];
  /** What the server used after the client had left. */
  cpuSecondsAfter: number;
}>;

export function untilIdle(url: string): Promise<number>;

export function underLoad(plan: {
  directory: string;
  next: string;
  paths: readonly string[];
  seconds: number;
}): Promise<{
  milliseconds: number[];
  failed: number;
  wrong: number;
  /** Resident memory before the faults, after the swap, and at the end. */
  bytes: number[];
  runaway: number;
  replacements: number;
  seconds: number;
}>;

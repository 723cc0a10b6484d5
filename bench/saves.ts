export async function benchSaves(a: string, b: string): Promise<void> {}

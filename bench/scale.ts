export async function benchScale(a: string, b: string): Promise<void> {}

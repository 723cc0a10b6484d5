export async function benchLoad(a: string, b: string): Promise<void> {}

/** Columns of text for a terminal. Control characters in data must not reach it. */
export function table(rows: readonly (readonly string[])[], indent = ''): string {
  const plain = rows.map((row) => row.map(oneLine));
  const widths = (plain[0] ?? []).map((_, column) =>
    plain.reduce((most, row) => Math.max(most, row[column]!.length), 0),
  );
  return plain
    .map(
      (row) =>
        indent +
        row
          .map((cell, column) => cell.padEnd(widths[column]!))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}

export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

export function amount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}

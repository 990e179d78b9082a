/** The benchmark's output: Markdown tables, ready for docs/performance.md. */

export function heading(title: string, columns: readonly string[]): void {
  console.log(`\n${title}\n`);
  row(columns);
  row(columns.map(() => "---"));
}

export function row(cells: readonly string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function milliseconds(time: number): string {
  return `${time < 10 ? time.toPrecision(2) : time.toFixed(0)} ms`;
}

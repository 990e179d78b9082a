/** The name that a mistyped word was most likely meant to be, if any is close. */
export function suggestion(word: string, names: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  const tolerated = typed.length < 3 ? 0 : typed.length < 6 ? 1 : 2;
  const [nearest] = names
    .map((name) => ({
      name,
      edits: typed.length > 1 && name.toLowerCase().startsWith(typed) ? 0 : editDistance(typed, name.toLowerCase()),
    }))
    .sort((a, b) => a.edits - b.edits);
  return nearest.edits <= tolerated ? nearest.name : undefined;
}

/** For the end of a message. It is empty if no name is close. */
export function didYouMean(word: string, names: readonly string[]): string {
  const meant = suggestion(word, names);
  return meant === undefined ? "" : `; did you mean "${meant}"?`;
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, replaced, swapped ? rows[i - 2][j - 2] + 1 : Infinity);
    }
  }
  return rows[a.length][b.length];
}

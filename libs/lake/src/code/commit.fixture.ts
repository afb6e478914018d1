const DAY = new Date('2025-01-01');

export function commit(sha, parentShas = []) {
  const authorship = { authorName: '', authorEmail: '', authoredDate: DAY, committedDate: DAY };
  return { sha, message: '', ...authorship, revertedShas: [], pickedShas: [], paths: [], parentShas };
}

/** Scrolls to the target of a link and focuses it, so that the keyboard and screen readers go on from there. */
export function reveal(id: string): void {
  const target = document.getElementById(id);
  target?.focus({ preventScroll: true });
  target?.scrollIntoView();
}
